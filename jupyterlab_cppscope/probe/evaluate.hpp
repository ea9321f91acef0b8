// Turns the value of an expression into an object that the built-in specs read. C++11.
// traits.hpp and extents.hpp, which cppscope::watch uses too, come before it.
namespace __cppscope {
namespace child {

using namespace detail;

template <int N> struct Rank : Rank<N - 1> {};
template <> struct Rank<0> {};

// A variable is seen as const, but for a view that can only be walked as it is.
template <class T> struct Seen : If<IsRange<T>::value && !IsRange<const T>::value, T, const T> {};
template <class T> struct Seen<T&> : Seen<T> {};
template <class T> struct Seen<T&&> : Seen<T> {};

// Most kernels define NDEBUG, and then Eigen would read past the end of the smaller operand.
template <class T> void checkSizes(const T&, Rank<0>) {}
template <class T>
auto checkSizes(const T& e, Rank<1>) -> decltype(void(e.nestedExpression())) {
  if (!__is_same(typename Value<decltype(e.nestedExpression())>::type, T))
    checkSizes(e.nestedExpression(), Rank<2>());
}
template <class T> auto checkSizes(const T& e, Rank<2>) -> decltype(void(e.lhs().rows())) {
  checkSizes(e.lhs(), Rank<2>());
  checkSizes(e.rhs(), Rank<2>());
  if (IsCoefficientwise<T>::value
          ? e.lhs().rows() != e.rhs().rows() || e.lhs().cols() != e.rhs().cols()
          : e.lhs().cols() != e.rhs().rows())
    fail("assertion", "the sizes of two operands do not match");
}

enum Form { asIs, bit, eigen, pattern, armadillo, range, valarray, xtensor, curve, surface };
enum Bit : bool {};

template <class T, class V = typename Bare<T>::type> constexpr Form formOf() {
  return __is_same(V, bool) || IsBit<V>::value   ? bit
         : IsText<V>::value || IsPath<V>::value ? asIs
         : IsEigenPattern<V>::value             ? pattern
         : IsEigen<V>::value                    ? eigen
         : IsArmadillo<V>::value                ? armadillo
         : IsRange<T>::value                    ? range
         : IsValarray<V>::value                 ? valarray
                                                : asIs;
}

// `type` is Missing where there is no copy to make. The depth ends ranges that hold themselves.
template <class T, int Depth, Form = (Depth > 9 ? asIs : formOf<T>())> struct Plain {
  typedef typename Bare<T>::type V;
  typedef typename If<std::is_constructible<V, T&>::value, V, Missing>::type type;
  static type copy(T& value, std::false_type) { return value; }
  static type copy(T&, std::true_type) { return type(); }
  static type of(T& value) { return copy(value, std::is_same<type, Missing>()); }
};
template <class T, int Depth> struct Plain<T, Depth, bit> {
  typedef Bit type;
  static type of(T& value) { return Bit(bool(value)); }
};
template <class T, int Depth> struct Plain<T, Depth, eigen> {
  typedef typename Bare<typename T::PlainObject>::type type;
  static type of(T& value) { return checkSizes(value, Rank<2>()), type(value); }
};
template <class T, int Depth> struct Plain<T, Depth, pattern> {
  typedef typename Value<decltype(some<T>().toDenseMatrix())>::type type;
  static type of(T& value) { return value.toDenseMatrix(); }
};
template <class T, int Depth> struct Plain<T, Depth, armadillo> {
  typedef typename Value<decltype(some<T>().eval())>::type type;
  static type of(T& value) { return value.eval(); }
};
template <class Reference, int Depth> struct Elements {
  typedef Plain<typename std::remove_reference<Reference>::type, Depth + 1> Element;
  typedef std::vector<typename Element::type> type;
  static void add(type& all, Reference element) {
    if (--job.elements < 0) fail("size");
    all.push_back(Element::of(element));
  }
};
template <class T, int Depth> struct Plain<T, Depth, range> {
  typedef Elements<decltype(*detail::head(some<T>(), 0)), Depth> All;
  typedef typename All::type type;
  static type of(T& value) {
    type all = walk(value);
    if (!claimed::fits<typename All::Element::type>(value, all.size())) fail("shape");
    return all;
  }
  static type walk(T& value) {
    type all;
    auto last = detail::tail(value, 0);
    for (auto next = detail::head(value, 0); next != last; ++next) All::add(all, *next);
    return all;
  }
};
template <class T, int Depth> struct Plain<T, Depth, valarray> {
  typedef Elements<decltype(some<T>()[0]), Depth> All;
  typedef typename All::type type;
  static type of(T& value) {
    type all;
    for (Size i = 0; i < value.size(); ++i) All::add(all, value[i]);
    return all;
  }
};

template <class T> void show(const char* label, T& value) {
  say(said, "%s %llu\n", label, (unsigned long long)__builtin_addressof(value));
}

// Asking whether a generic function takes a number instantiates it, so that is asked last.
template <class T, Form F = formOf<T>()> struct Whole {
  static const Form form = IsXtensor<typename Bare<T>::type>::value ? xtensor : F;
};
template <class T> struct Whole<T, asIs> {
  typedef typename If<TakesReal<T>::value || !TakesIndex<T>::value, T, Missing>::type One;
  typedef typename If<TakesReals<T>::value || !TakesIndices<T>::value, T, Missing>::type Two;
  static const bool isCurve = GivesCurve<One>::value;
  static const bool isSurface = GivesSurface<typename If<isCurve, Missing, Two>::type>::value;
  static const Form form = isCurve ? curve : isSurface ? surface : asIs;
};

template <class T, Form = Whole<T>::form> struct Convert {
  typedef typename Plain<T, 0>::type type;
  static void run(T& value) {
    type copy = Plain<T, 0>::of(value);
    show("copy", copy);
    wait();
  }
};
template <class T> struct Convert<T, asIs> {
  typedef Missing type;
  static void run(T&) { say(said, "nothing\n"); }
};
template <class T> struct Convert<T, xtensor> {
  typedef typename Plain<T, 0, range>::type type;
  static void run(T& value) {
    type copy = Plain<T, 0, range>::walk(value);
    say(said, "shape");
    for (auto extent : value.shape()) say(said, " %lld", (long long)extent);
    show("\ncopy", copy);
    wait();
  }
};
template <class T> struct Convert<T, curve> {
  typedef Missing type;
  static double call(void* f, double x, double) { return static_cast<double>((**(T**)f)(x)); }
  static void run(T& value) {
    T* f = __builtin_addressof(value);
    sampleCurve(Function{call, &f});
  }
};
template <class T> struct Convert<T, surface> {
  typedef Missing type;
  static double call(void* f, double x, double y) { return static_cast<double>((**(T**)f)(x, y)); }
  static void run(T& value) {
    T* f = __builtin_addressof(value);
    sampleSurface(Function{call, &f});
  }
};

template <class T> struct Types {
  typedef T Raw;
  typedef typename Convert<T>::type Copy;
};

// The expression is an argument, so its temporaries live for as long as the fork does.
template <class T> Types<T> hold(T& value) {
  const Form form = Whole<T>::form;
  // A spec of the user's comes before begin() and operator(). A library's expression has none.
  show(form == eigen || form == pattern || form == armadillo || form == xtensor ||
               form == valarray || std::is_function<T>::value ? "lazy" : "value", value);
  wait();
  Convert<T>::run(value);
  wait();
  quit(0);
}
template <class T>
auto __cppscope_take(int, T&& value) -> Types<typename std::remove_reference<T>::type> {
  return hold(value);
}
// These choose among overloads, and deduce a function template's arguments.
#define __cppscope_overload(rank, ...)                                             \
  template <class = void>                                                          \
  Types<double(__VA_ARGS__)> __cppscope_take(rank, double (&f)(__VA_ARGS__)) { return hold(f); }
__cppscope_overload(int, double)
__cppscope_overload(int, const double&)
__cppscope_overload(long, double, double)
__cppscope_overload(long, const double&, const double&)
template <class A, class B, class... C> Types<int> __cppscope_take(int, A&&, B&&, C&&...) {
  fail("comma");
}

}  // namespace child
}  // namespace __cppscope
