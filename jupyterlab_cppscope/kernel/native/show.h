// Prints the value of a cell's last expression.
#pragma once
#pragma clang system_header

#include <charconv>
#include <cxxabi.h>
#include <iomanip>
#include <iterator>
#include <sstream>
#include <string_view>
#include <tuple>
#include <typeinfo>

namespace cppscope_kernel {

constexpr long max_elements = 100, max_rows = 20, max_columns = 12, max_characters = 10000;

template <class T>
void print(std::ostream& out, const T& value);

template <class T>
void print_matrix(std::ostream& out, const T& matrix) {
  const long rows = matrix.rows(), columns = matrix.cols();
  const long shown_rows = std::min(rows, max_rows), shown_columns = std::min(columns, max_columns);
  std::string cells[max_rows][max_columns];
  size_t width = 0;
  for (long i = 0; i < shown_rows; ++i) {
    for (long j = 0; j < shown_columns; ++j) {
      std::ostringstream cell;
      cell << matrix.coeff(i, j);
      cells[i][j] = cell.str();
      width = std::max(width, cells[i][j].size());
    }
  }
  for (long i = 0; i < shown_rows; ++i) {
    if (i) out << '\n';
    for (long j = 0; j < shown_columns; ++j) out << std::setw(width + (j > 0)) << cells[i][j];
    if (shown_columns < columns) out << " ...";
  }
  if (shown_rows < rows) out << "\n...";
  if (rows * columns == 0) out << "(" << rows << " x " << columns << ")";
  else if (shown_rows < rows || shown_columns < columns) out << "\n(" << rows << " x " << columns << ")";
}

template <class T>
void print_range(std::ostream& out, T& range) {
  long count = 0;
  out << '{';
  for (auto&& element : range) {
    if (count) out << ", ";
    if (count++ == max_elements || out.tellp() > max_characters) {
      out << "...";
      if constexpr (requires { std::size(range); }) out << " (" << std::size(range) << " elements)";
      break;
    }
    cppscope_kernel::print(out, element);
  }
  out << '}';
}

inline void print_text(std::ostream& out, std::string_view text) {
  out << '"';
  for (char c : text.substr(0, max_characters)) {
    if (c == '\0') out << "\\0";
    else out << c;
  }
  out << '"';
  if (text.size() > max_characters) out << "... (" << text.size() << " characters)";
}

inline void print_type(std::ostream& out, const std::type_info& type) {
  char* name = abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr);
  out << '<' << (name ? name : type.name()) << '>';
  free(name);
}

template <class T>
void print(std::ostream& out, const T& value) {
  if constexpr (std::is_same_v<T, bool> || requires { value.flip(); requires !requires { value.size(); }; }) {
    out << (value ? "true" : "false");
  } else if constexpr (std::is_same_v<T, char>) {
    out << '\'' << (value ? std::string(1, value) : "\\0") << '\'';
  } else if constexpr (std::is_integral_v<T>) {
    out << +value;
  } else if constexpr (std::is_floating_point_v<T>) {
    char text[64];
    out << std::string_view(text, std::to_chars(text, text + sizeof text, value).ptr - text);
  } else if constexpr (std::is_null_pointer_v<T>) {
    out << "nullptr";
  } else if constexpr (std::is_pointer_v<T>) {
    if (!value) out << "nullptr";
    else if constexpr (std::is_convertible_v<T, const char*>) print_text(out, value);
    else out << (const void*)value;
  } else if constexpr (std::is_array_v<T> && std::is_convertible_v<const T&, const char*>) {
    std::string_view text(value, sizeof value);
    print_text(out, text.substr(0, text.find('\0')));
  } else if constexpr (std::is_convertible_v<const T&, std::string_view>) {
    print_text(out, value);
  } else if constexpr (requires { value.rows(); value.eval().coeff(0, 0); }) {
    print_matrix(out, value.eval());
  } else if constexpr (requires { value.has_value(); *value; }) {
    if (value.has_value()) cppscope_kernel::print(out, *value);
    else out << "(no value)";
  } else if constexpr (!std::is_array_v<T> && !std::is_function_v<T> && !requires { &T::operator(); +value; } &&
                       requires { out << value; }) {
    out << value;
  } else if constexpr (std::is_enum_v<T>) {
    out << +static_cast<std::underlying_type_t<T>>(value);
  } else if constexpr (requires { std::begin(value) != std::end(value); }) {
    print_range(out, value);
  } else if constexpr (requires { std::tuple_size<T>::value; std::get<0>(value); }) {
    const char* separator = "(";
    std::apply([&](auto&... parts) { ((out << separator, cppscope_kernel::print(out, parts), separator = ", "), ...); }, value);
    out << ')';
  } else {
    print_type(out, typeid(T));
  }
}

// `Last{}, (expression)` also compiles when the expression is void.
struct Last {};

template <class T>
void operator,(Last, const T& value) {
  // Neither `std::cout << x` nor Eigen's `m << 1, 2` has a value worth showing.
  if constexpr (!std::is_base_of_v<std::ios_base, T> && !requires { value.m_currentBlockRows; }) {
    std::ostringstream out;
    cppscope_kernel::print(out, value);
    cppscope_kernel_set_value(out.str().substr(0, 4 * max_characters).c_str());
  }
}

}  // namespace cppscope_kernel
