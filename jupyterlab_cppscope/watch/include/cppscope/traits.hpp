// Tells what kind of value a type is. Libraries are known by their members, so none is included.
// The evaluator compiles this text too, so it includes nothing itself: <type_traits>, <utility> and
// <vector> come before it.
#ifndef CPPSCOPE_TRAITS_HPP
#define CPPSCOPE_TRAITS_HPP

namespace cppscope {
namespace detail {

template <class Type> Type& some();

// The ends of a range. Free functions are found by their argument, as they are for a valarray.
template <class Item, std::size_t Count> Item* head(Item (&all)[Count], int) { return all; }
template <class Item, std::size_t Count> Item* tail(Item (&all)[Count], int) { return all + Count; }
template <class Type> auto head(Type& all, int) -> decltype(all.begin()) { return all.begin(); }
template <class Type> auto tail(Type& all, int) -> decltype(all.end()) { return all.end(); }
void begin();
void end();
template <class Type> auto head(Type& all, long) -> decltype(begin(all)) { return begin(all); }
template <class Type> auto tail(Type& all, long) -> decltype(end(all)) { return end(all); }

#define CPPSCOPE_TRAIT(name, ...)                                       \
  template <class Type, class = void> struct name : std::false_type {}; \
  template <class Type> struct name<Type, decltype((void)(__VA_ARGS__))> : std::true_type {};

CPPSCOPE_TRAIT(IsRange, detail::head(some<Type>(), 0) != detail::tail(some<Type>(), 0))
CPPSCOPE_TRAIT(IsText, some<typename Type::traits_type*>())
CPPSCOPE_TRAIT(IsEigen, some<typename Type::PlainObject*>(), Type::RowsAtCompileTime)
CPPSCOPE_TRAIT(IsEigenPattern, some<Type>().toDenseMatrix())
CPPSCOPE_TRAIT(IsEigenSparse, some<Type>().toDense())
CPPSCOPE_TRAIT(IsArmadillo, some<typename Type::elem_type*>(), some<Type>().eval().n_cols)
CPPSCOPE_TRAIT(IsDense, some<Type>().eval().memptr())
CPPSCOPE_TRAIT(IsCube, some<Type>().eval().n_slices)
CPPSCOPE_TRAIT(HasImag, some<Type>().imag())
CPPSCOPE_TRAIT(HasSecond, some<Type>().second)
CPPSCOPE_TRAIT(HasRows, some<Type>().n_rows)
CPPSCOPE_TRAIT(HasShape, some<Type>().shape())
CPPSCOPE_TRAIT(HasData, some<Type>().data(), some<Type>().size())
CPPSCOPE_TRAIT(HasValueType, some<typename Type::value_type*>())
CPPSCOPE_TRAIT(HasFirstType, some<typename Type::first_type*>())
CPPSCOPE_TRAIT(HasTupleSize, std::tuple_size<Type>::value)

// A program may have macros such as `dimension`, and only the evaluator is shielded from them.
#ifdef CPPSCOPE_EVALUATOR
CPPSCOPE_TRAIT(IsXtensor, some<Type>().dimension(), some<Type>().shape().begin(),
               Type::static_layout)
CPPSCOPE_TRAIT(IsPath, some<Type>().c_str())
CPPSCOPE_TRAIT(IsValarray, some<Type>().sum(), some<Type>()[some<Type>().size()])
CPPSCOPE_TRAIT(IsBit, some<Type>().flip(), some<Type>().operator bool())
CPPSCOPE_TRAIT(IsCoefficientwise, some<Type>().functor())
// Braces forbid narrowing, which tells f(double) from the operator()(int) of a container.
float aReal();
unsigned char anIndex();
CPPSCOPE_TRAIT(TakesReal, some<Type>()({aReal()}))
CPPSCOPE_TRAIT(TakesIndex, some<Type>()({anIndex()}))
CPPSCOPE_TRAIT(TakesReals, some<Type>()({aReal()}, {aReal()}))
CPPSCOPE_TRAIT(TakesIndices, some<Type>()({anIndex()}, {anIndex()}))
CPPSCOPE_TRAIT(GivesCurve, static_cast<double>(some<Type>()(some<double>())))
CPPSCOPE_TRAIT(GivesSurface, static_cast<double>(some<Type>()(some<double>(), some<double>())))
#endif
#undef CPPSCOPE_TRAIT

}  // namespace detail
}  // namespace cppscope

#endif
