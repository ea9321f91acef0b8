// Finds the numbers in a value.
#ifndef CPPSCOPE_VALUES_HPP
#define CPPSCOPE_VALUES_HPP

#include <type_traits>
#include <utility>
#include <vector>

#include "traits.hpp"
#include "extents.hpp"
#include "frame.hpp"

namespace cppscope {
namespace detail {

template <class Type> struct Unqualified : std::remove_cv<Type> {};
template <class Type> struct Unqualified<Type* __restrict> { typedef Type* type; };
template <class Type>
using Bare = typename Unqualified<typename std::remove_reference<Type>::type>::type;
template <bool Condition> using Flag = std::integral_constant<bool, Condition>;

enum Form { other, plain, enumerated, complexNumber, twoNumbers, range, eigen, pattern, armadillo };

// What has rows or a shape may iterate as one flat run, and would be plotted in the wrong shape.
template <class Type> constexpr Form formOf() {
  return std::is_arithmetic<Type>::value                                            ? plain
         : std::is_enum<Type>::value                                                ? enumerated
         : IsText<Type>::value || IsEigenSparse<Type>::value                        ? other
         : IsEigenPattern<Type>::value                                              ? pattern
         : IsEigen<Type>::value                                                     ? eigen
         : IsArmadillo<Type>::value && IsDense<Type>::value && !IsCube<Type>::value ? armadillo
         : HasRows<Type>::value || HasShape<Type>::value                            ? other
         : IsRange<Type>::value                                                     ? range
         : HasValueType<Type>::value && HasImag<Type>::value                        ? complexNumber
         : HasFirstType<Type>::value && HasSecond<Type>::value                      ? twoNumbers
                                                                                    : other;
}

// `describe` fills in the trailer from the type, and `write` adds one value. A value that is `flat`
// is one number, whose bytes are sent as they are. The depth ends ranges that hold themselves.
template <class Type, int Depth, Form = (Depth < mostLevels - 2 ? formOf<const Type>() : other)>
struct Numbers {
  static_assert(!std::is_pointer<Type>::value,
                "A pointer has no length. Write cppscope::watch(name, p, n) or (name, *p).");
  static_assert(!IsEigenSparse<const Type>::value,
                "cppscope::watch takes no sparse matrix. Watch A.toDense() or A.coeffs().");
  static_assert(std::is_pointer<Type>::value || IsEigenSparse<const Type>::value,
                "cppscope::watch takes numbers, ranges of numbers and dense matrices. For another "
                "type, watch a member, or a pointer with a shape: (name, p, rows, cols).");
  enum { flat = false };
  static void describe(Frame&) {}
  static void write(Frame&, const Type&) {}
};

template <class Type, char Kind> struct Flat {
  enum { flat = true };
  static void describe(Frame& frame) {
    frame.trailer.kind = Kind;
    frame.trailer.itemBytes = sizeof(Type);
  }
  static void write(Frame& frame, Type value) { frame.numbers(&value, 1); }
};
template <class Type> constexpr char kindOf() {
  return std::is_same<Type, bool>::value        ? 'b'
         : std::is_floating_point<Type>::value ? 'f'
         : std::is_signed<Type>::value         ? 'i'
                                               : 'u';
}
template <class Type, int Depth> struct Numbers<Type, Depth, plain> : Flat<Type, kindOf<Type>()> {
  static_assert(std::is_integral<Type>::value
                    ? sizeof(Type) <= 8
                    : std::is_same<Type, float>::value || std::is_same<Type, double>::value ||
                          std::is_same<Type, long double>::value,
                "cppscope::watch has no dtype for this number. Convert it to double.");
};
template <class Type, int Depth>
struct Numbers<Type, Depth, enumerated>
    : Flat<Type, kindOf<typename std::underlying_type<Type>::type>()> {};
template <class Type, int Depth> struct Numbers<Type, Depth, complexNumber> : Flat<Type, 'c'> {
  typedef typename Type::value_type Part;
  static_assert(std::is_floating_point<Part>::value && sizeof(Type) == 2 * sizeof(Part),
                "cppscope::watch takes complex numbers of float, double or long double.");
};

template <class Type, int Depth> struct Numbers<Type, Depth, twoNumbers> {
  typedef Bare<typename Type::first_type> First;
  typedef Bare<typename Type::second_type> Second;
  enum { flat = false, alike = std::is_same<First, Second>::value };
  static_assert(alike || (std::is_arithmetic<First>::value && std::is_arithmetic<Second>::value),
                "cppscope::watch takes a pair of one type, or of two real numbers.");
  typedef typename std::conditional<alike, First, double>::type Common;
  typedef Numbers<Common, Depth + 1> Inner;
  template <class Part> static Int rounded() {
    return std::is_integral<Part>::value ? (sizeof(Part) == 8 ? kindOf<Part>() : 0)
                                         : (sizeof(Part) > 8 ? 'f' : 0);
  }
  static void describe(Frame& frame) {
    frame.level(2);
    if (!alike) frame.trailer.rounded = rounded<First>() ? rounded<First>() : rounded<Second>();
    Inner::describe(frame);
  }
  static void write(Frame& frame, const Type& both) {
    frame.enter(2);
    Inner::write(frame, static_cast<const Common&>(both.first));
    Inner::write(frame, static_cast<const Common&>(both.second));
  }
};

// Items that lie `step` apart.
template <class Item, int Depth>
void writeRun(Frame& frame, const Item* items, Int count, Int step = 1, bool trusted = true) {
  if (Numbers<Item, Depth>::flat && step == 1) return frame.numbers(items, count, trusted);
  for (Int at = 0; at < count && !frame.fault; ++at)
    Numbers<Item, Depth>::write(frame, items[at * step]);
}

template <class Type, bool = HasTupleSize<Type>::value> struct Fixed : std::extent<Type> {};
template <class Type> struct Fixed<Type, true> : std::tuple_size<Type> {};

// What `*it` gives may be a proxy, as for a vector<bool>.
template <class Cursor, bool = HasValueType<Cursor>::value> struct ItemOf {
  typedef Bare<decltype(*std::declval<Cursor&>())> type;
};
template <class Cursor> struct ItemOf<Cursor, true> {
  typedef Bare<typename Cursor::value_type> type;
};

// The iterators of a vector or a span wrap a pointer, through which all is copied at once. That a
// container has data() is no proof of it: a ring buffer has that too.
template <class Cursor> Cursor unwrapped(Cursor at, long) { return at; }
#if defined(__GLIBCXX__)
template <class Item, class Owner>
Item* unwrapped(const __gnu_cxx::__normal_iterator<Item*, Owner>& at, int) { return at.base(); }
#elif defined(_LIBCPP_VERSION)
template <class Item> Item* unwrapped(const std::__wrap_iter<Item*>& at, int) { return &*at; }
#endif

template <class Type, int Depth> struct Numbers<Type, Depth, range> {
  typedef Bare<decltype(detail::head(some<const Type>(), 0))> Cursor;
  typedef typename ItemOf<Cursor>::type Item;
  typedef Numbers<Item, Depth + 1> Inner;
  enum { flat = false };
  static void describe(Frame& frame) {
    frame.level(Fixed<Type>::value);
    Inner::describe(frame);
  }
  static void write(Frame& frame, const Type& all) {
    const Int count = walk(frame, detail::unwrapped(detail::head(all, 0), 0),
                           detail::unwrapped(detail::tail(all, 0), 0), 0);
    if (!frame.fault && !claimed::fits<Item>(all, count)) frame.fail(otherShape);
  }

  template <class Same> static Int walk(Frame& frame, Same* first, Same* last, int) {
    frame.enter(last - first);
    writeRun<Item, Depth + 1>(frame, first, last - first, 1, Depth > 0);
    return last - first;
  }
  template <class First, class Last> static Int walk(Frame& frame, First at, Last last, long) {
    const Int place = frame.enter(0);
    Int count = 0;
    for (; at != last && !frame.fault; ++at, ++count) Inner::write(frame, *at);
    frame.leave(place, count);
    return count;
  }
};

// A matrix is sent in the order in which it is stored, and the bridge turns it.
template <class Item, int Depth> struct Matrix {
  enum { flat = false };
  static void describe(Frame& frame, bool byRows, Int rows, Int columns) {
    static_assert(Numbers<Item, Depth + 2>::flat, "cppscope::watch takes matrices of numbers.");
    frame.trailer.order = byRows ? rowMajor : columnMajor;
    frame.level(byRows ? rows : columns);
    frame.level(byRows ? columns : rows);
    Numbers<Item, Depth + 2>::describe(frame);
  }
  static void write(Frame& frame, const Item* items, Int outer, Int inner, Int gap, Int step) {
    frame.enter(outer);
    frame.enter(inner);
    if (!items && outer && inner) return frame.fail(nullPointer);
    if (gap == inner * step)
      return writeRun<Item, Depth + 2>(frame, items, outer * inner, step, Depth > 0);
    for (Int at = 0; at < outer && !frame.fault; ++at)
      writeRun<Item, Depth + 2>(frame, items + at * gap, inner, step);
  }
};

template <class Type, int Depth> struct Numbers<Type, Depth, eigen> {
  enum { flat = false, directAccessBit = 0x40 };
  enum { direct = (int(Type::Flags) & directAccessBit) != 0 && HasData<const Type>::value };
  typedef typename std::conditional<direct, Type, Bare<typename Type::PlainObject>>::type Stored;
  typedef Matrix<Bare<typename Type::Scalar>, Depth> Inner;
  static void describe(Frame& frame) {
    Inner::describe(frame, Stored::IsRowMajor, Type::RowsAtCompileTime, Type::ColsAtCompileTime);
  }
  static void write(Frame& frame, const Type& value) {
    if (!fits(frame, value.rows(), value.cols())) return;
    const Stored& stored = evaluated(value, Flag<direct>());
    const Int rows = stored.rows(), columns = stored.cols();
    Inner::write(frame, stored.data(), Stored::IsRowMajor ? rows : columns,
                 Stored::IsRowMajor ? columns : rows, stored.outerStride(), stored.innerStride());
  }
  // Asked first, since an expression may be small and its value enormous.
  static bool fits(Frame& frame, Int rows, Int columns) {
    if (rows && columns > frame.room() / rows) frame.fail(tooLarge);
    return !frame.fault;
  }
  static const Type& evaluated(const Type& value, Flag<true>) { return value; }
  template <class Same> static Stored evaluated(const Same& value, Flag<false>) {
    return Stored(value);
  }
};

// Diagonal, triangular and permutation matrices.
template <class Type, int Depth> struct Numbers<Type, Depth, pattern> {
  typedef Numbers<Bare<decltype(some<const Type>().toDenseMatrix())>, Depth> Dense;
  enum { flat = false };
  static void describe(Frame& frame) { Dense::describe(frame); }
  static void write(Frame& frame, const Type& value) {
    if (Dense::fits(frame, value.rows(), value.cols())) Dense::write(frame, value.toDenseMatrix());
  }
};

template <class Type, int Depth> struct Numbers<Type, Depth, armadillo> {
  typedef Matrix<typename Type::elem_type, Depth> Inner;
  enum { flat = false };
  static void describe(Frame& frame) { Inner::describe(frame, false, Type::is_row, Type::is_col); }
  static void write(Frame& frame, const Type& value) {
    const auto& stored = value.eval();
    Inner::write(frame, stored.memptr(), stored.n_cols, stored.n_rows, stored.n_rows, 1);
  }
};

}  // namespace detail
}  // namespace cppscope

#endif
