// Tells whether a range's iterators give all that it holds. Those of a sparse vector leave out the
// zeros, and those of many a matrix give one flat run. The evaluator compiles this text too, so it
// includes nothing itself: traits.hpp and what that needs come before it.
#ifndef CPPSCOPE_EXTENTS_HPP
#define CPPSCOPE_EXTENTS_HPP

// A program may well have macros of these names.
#pragma push_macro("dimensions")
#pragma push_macro("dims")
#pragma push_macro("height")
#pragma push_macro("ncols")
#pragma push_macro("nrows")
#pragma push_macro("num_cols")
#pragma push_macro("num_rows")
#pragma push_macro("nx")
#pragma push_macro("ny")
#pragma push_macro("size1")
#pragma push_macro("size2")
#pragma push_macro("width")
#undef dimensions
#undef dims
#undef height
#undef ncols
#undef nrows
#undef num_cols
#undef num_rows
#undef nx
#undef ny
#undef size1
#undef size2
#undef width

namespace cppscope {
namespace claimed {

typedef long long Count;

template <class Number>
typename std::enable_if<std::is_integral<Number>::value || std::is_enum<Number>::value, Count>::type
whole(Number number) {
  return static_cast<Count>(number);
}

// The first extent of a shape, the product of all, and how many are not 1.
struct Extents { Count first, product, spread; };
template <class List>
auto listed(const List& list) -> decltype(void(claimed::whole(*std::begin(list))), Extents()) {
  Extents found = {-1, 1, 0};
  for (auto extent : list) {
    if (found.first < 0) found.first = claimed::whole(extent);
    found.product *= claimed::whole(extent);
    found.spread += claimed::whole(extent) != 1;
  }
  return found;
}

// Reads a method or a public member. Where there is neither, the result is a bool.
#define CPPSCOPE_READER(name, member, as)                                            \
  template <class Type> auto name(Type& all, int) -> decltype(claimed::as(all.member())) { \
    return claimed::as(all.member());                                                \
  }                                                                                  \
  template <class Type> auto name(Type& all, long) -> decltype(claimed::as(all.member)) {  \
    return claimed::as(all.member);                                                  \
  }                                                                                  \
  template <class Type> bool name(Type&, ...) { return false; }
CPPSCOPE_READER(sizeOf, size, whole)
CPPSCOPE_READER(rowsOf, rows, whole)
CPPSCOPE_READER(colsOf, cols, whole)
CPPSCOPE_READER(columnsOf, columns, whole)
CPPSCOPE_READER(nRowsOf, n_rows, whole)
CPPSCOPE_READER(nColsOf, n_cols, whole)
CPPSCOPE_READER(nrowsOf, nrows, whole)
CPPSCOPE_READER(ncolsOf, ncols, whole)
CPPSCOPE_READER(numRowsOf, num_rows, whole)
CPPSCOPE_READER(numColsOf, num_cols, whole)
CPPSCOPE_READER(size1Of, size1, whole)
CPPSCOPE_READER(size2Of, size2, whole)
CPPSCOPE_READER(heightOf, height, whole)
CPPSCOPE_READER(widthOf, width, whole)
CPPSCOPE_READER(nyOf, ny, whole)
CPPSCOPE_READER(nxOf, nx, whole)
CPPSCOPE_READER(shapeOf, shape, listed)
CPPSCOPE_READER(dimsOf, dims, listed)
CPPSCOPE_READER(dimensionsOf, dimensions, listed)
#undef CPPSCOPE_READER

// What the iterators gave: so many rows, or else so many numbers.
struct Walk {
  Count count;
  bool byRows;

  // The size of a matrix that is walked by rows may count its numbers.
  bool fitsSize(Count size) const { return size == count || (byRows && count && size % count == 0); }
  bool fitsShape(bool) const { return true; }
  bool fitsShape(Extents shape) const {
    return shape.first < 0 || (byRows && count == shape.first) ||
           (count == shape.product && (shape.spread < 2 || !count));
  }
  bool fitsMatrix(Count rows, Count cols) const {
    return (byRows && count == rows) || (count == rows * cols && (rows == 1 || cols == 1 || !count));
  }
  // These names may also be those of a domain in which a few things lie.
  bool fitsGrid(Count rows, Count cols) const {
    return rows * cols < 2 || count < rows * cols || fitsMatrix(rows, cols) || fitsMatrix(cols, rows);
  }
};

template <class Item> struct IsRow {
  enum {
    value = !std::is_scalar<Item>::value && !std::is_convertible<Item, double>::value &&
            !detail::HasImag<Item>::value && !detail::HasSecond<Item>::value
  };
};

// Whether `count` items, in one run, are all that the range says that it has.
template <class Item, class Type> bool fits(Type& all, Count count) {
  const Walk walk = {count, IsRow<Item>::value != 0};
#define CPPSCOPE_LACKS(reader) (sizeof(claimed::reader(all, 0)) == sizeof(bool))
#define CPPSCOPE_ONE(test, reader) (CPPSCOPE_LACKS(reader) || walk.test(claimed::reader(all, 0)))
#define CPPSCOPE_TWO(test, down, across)             \
  (CPPSCOPE_LACKS(down) || CPPSCOPE_LACKS(across) || \
   walk.test(claimed::down(all, 0), claimed::across(all, 0)))
  return CPPSCOPE_ONE(fitsSize, sizeOf) && CPPSCOPE_ONE(fitsShape, shapeOf) &&
         CPPSCOPE_ONE(fitsShape, dimsOf) && CPPSCOPE_ONE(fitsShape, dimensionsOf) &&
         CPPSCOPE_TWO(fitsMatrix, rowsOf, colsOf) && CPPSCOPE_TWO(fitsMatrix, rowsOf, columnsOf) &&
         CPPSCOPE_TWO(fitsMatrix, nRowsOf, nColsOf) && CPPSCOPE_TWO(fitsMatrix, nrowsOf, ncolsOf) &&
         CPPSCOPE_TWO(fitsMatrix, numRowsOf, numColsOf) &&
         CPPSCOPE_TWO(fitsMatrix, size1Of, size2Of) && CPPSCOPE_TWO(fitsGrid, heightOf, widthOf) &&
         CPPSCOPE_TWO(fitsGrid, nyOf, nxOf);
#undef CPPSCOPE_LACKS
#undef CPPSCOPE_ONE
#undef CPPSCOPE_TWO
}

}  // namespace claimed
}  // namespace cppscope

#pragma pop_macro("dimensions")
#pragma pop_macro("dims")
#pragma pop_macro("height")
#pragma pop_macro("ncols")
#pragma pop_macro("nrows")
#pragma pop_macro("num_cols")
#pragma pop_macro("num_rows")
#pragma pop_macro("nx")
#pragma pop_macro("ny")
#pragma pop_macro("size1")
#pragma pop_macro("size2")
#pragma pop_macro("width")

#endif
