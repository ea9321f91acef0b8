// Shows a value in CppScope's plot window while the program runs. C++11, with nothing to link.
//
//   cppscope::watch("u", u);                       a number, a range of them, or an Eigen object
//   cppscope::watch("p", p, n);                    a pointer or a flat container, with a shape
//   cppscope::watch("p", p, rows, cols);           row-major, in up to 8 dimensions
//   cppscope::watch("u", u, cppscope::keep_all);   every call, which may make the program wait
//
// Any thread may call it. Outside a notebook it does nothing.
#ifndef CPPSCOPE_HPP
#define CPPSCOPE_HPP

#include "cppscope/send.hpp"

namespace cppscope {

/// As the last argument of `watch`: send every call, and not only those that are due.
enum KeepAll { keep_all };

namespace detail {

template <class... Rest> struct Arguments {
  enum { valid = true, keep = false, rank = 0 };
};
template <> struct Arguments<KeepAll> {
  enum { valid = true, keep = true, rank = 0 };
};
template <class First, class... Rest> struct Arguments<First, Rest...> {
  typedef Arguments<Rest...> Next;
  enum {
    valid = Next::valid && std::is_convertible<First, Int>::value &&
            (std::is_integral<First>::value || std::is_enum<First>::value) &&
            !std::is_same<First, bool>::value && !std::is_same<First, KeepAll>::value,
    keep = Next::keep,
    rank = Next::rank + 1
  };
};

}  // namespace detail

/// Sends a copy of `value` under `name`, a C string or a std::string, if this call is due.
/// `rest` is the sizes, if any, and then `keep_all`, if wanted.
template <class Value, class... Rest>
void watch(const detail::Name& name, const Value& value, Rest... rest) {
  typedef detail::Arguments<Rest...> Given;
  static_assert(Given::valid,
                "After the value, cppscope::watch takes integer sizes, then cppscope::keep_all.");
  const detail::Int sizes[] = {static_cast<detail::Int>(rest)..., 0};
  detail::Call call;
  call.name = &name;
  call.object = __builtin_addressof(value);
  call.sizes = sizes;
  call.rank = Given::rank;
  call.keep = Given::keep != 0;
  if (detail::due(call))
    detail::send(call, detail::Source<detail::Bare<Value>, Given::rank>::write);
}

}  // namespace cppscope

#endif
