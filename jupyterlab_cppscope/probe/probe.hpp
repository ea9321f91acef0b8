// What every probe is built from. C++11, for Clang 9 and later.
//
// A question is an explicit instantiation, whose arguments are exempt from access checks, and it
// answers while its static member is initialized. Whatever emits code takes the question's number
// Q: a JIT may give two lambdas of different inputs the same symbol, a symbol is lost for good if
// the input that first had it failed to link, and a type that is incomplete may be completed.
//
// The runner hides the user's macros for every word of this file. That includes these, which
// <typeinfo> uses: before hash_code what exception bad_cast bad_typeid.
#include <typeinfo>

#define __cppscope_quote(prefix) #prefix
#define __cppscope_prefix(prefix) __cppscope_quote(prefix)
#define __cppscope_symbol(name) __asm__(__cppscope_prefix(__USER_LABEL_PREFIX__) name)

namespace __cppscope {

typedef decltype(sizeof(0)) Size;

// Declared by symbol, so that the user's scope gains no name.
void* open(const char*, const char*) __cppscope_symbol("fopen");
int print(void*, const char*, ...) __cppscope_symbol("fprintf");
int close(void*) __cppscope_symbol("fclose");
void release(void*) __cppscope_symbol("free");
char* demangle(const char*, char*, Size*, int*) __cppscope_symbol("__cxa_demangle");

// A fork that answers probes has a file of its own.
const char* answers = __cppscope_answers;

int row(int q, const char* label, long long a = 0, long long b = 0, const char* x = "",
        const char* y = "", const char* z = "") {
  if (void* file = open(answers, "a")) {
    print(file, "%d\t%s\t%lld\t%lld\t%s\t%s\t%s\n", q, label, a, b, x, y, z);
    close(file);
  }
  return 0;
}

int named(int q, const char* label, long long a, long long b, const char* mangled,
          const char* fallback = "") {
  int status = 0;
  char* name = demangle(mangled, nullptr, nullptr, &status);
  row(q, label, a, b, mangled, name ? name : "", fallback);
  release(name);
  return 0;
}

template <class T> struct Is { typedef T type; };
template <bool, class A, class B> struct If : Is<A> {};
template <class A, class B> struct If<false, A, B> : Is<B> {};
template <class T> struct Bare : Is<T> {};
template <class T> struct Bare<const T> : Is<T> {};
template <class T> struct Bare<volatile T> : Is<T> {};
template <class T> struct Bare<const volatile T> : Is<T> {};
template <class T> struct Bare<T* __restrict> : Is<T*> {};
template <class T> struct Bare<T* const __restrict> : Is<T*> {};
template <class T> struct Value : Bare<T> {};
template <class T> struct Value<T&> : Bare<T> {};
template <class T> struct Value<T&&> : Bare<T> {};
template <class T> struct Target : Is<void> {};
template <class T> struct Target<T*> : Bare<T> {};
template <class T> struct Target<T&> : Bare<T> {};
template <class T> struct Target<T&&> : Bare<T> {};
template <class T, Size N> struct Target<T[N]> : Bare<T> {};
template <class T> struct Target<T[]> : Bare<T> {};
template <class T> typename Bare<T>::type& object();

template <class T> struct IsFunction { enum { value = __is_same(const T, T) }; };
template <class T, int Q> struct SizeOf {
  template <class U, Size N = sizeof(U)> static constexpr Size of(int) { return N; }
  template <class U> static constexpr Size of(...) { return 0; }
  static const Size value = of<T>(0);
};

// A kind's label, and an array's length.
template <class T, bool = __is_enum(T)> struct Kind {
  static const Size length = 0;
  template <int> static const char* label() {
    return __is_class(T) || __is_union(T) ? "class" : IsFunction<T>::value ? "function" : "other";
  }
};
template <class T> struct Kind<T, true> : Kind<__underlying_type(T)> {};
template <class T, Size N> struct Kind<T[N], false> {
  static const Size length = N;
  template <int> static const char* label() { return "array"; }
};
#define __cppscope_kind(parameters, type, text)                \
  template <parameters> struct Kind<type, false> {             \
    static const Size length = 0;                              \
    template <int> static const char* label() { return text; } \
  };
#define __cppscope_integer(type) __cppscope_kind(, type, (type)-1 < (type)0 ? "int" : "uint")
__cppscope_kind(class T, T*, "pointer")
__cppscope_kind(class T, T&, "reference")
__cppscope_kind(class T, T&&, "reference")
__cppscope_kind(class T, T[], "unbounded")
__cppscope_kind(, bool, "bool")
__cppscope_kind(, float, "float32")
__cppscope_kind(, double, "float64")
__cppscope_kind(, long double, "longdouble")
__cppscope_kind(, _Complex float, "complex64")
__cppscope_kind(, _Complex double, "complex128")
__cppscope_kind(, _Complex long double, "complexlongdouble")
__cppscope_kind(, signed char, "int")
__cppscope_kind(, short, "int")
__cppscope_kind(, int, "int")
__cppscope_kind(, long, "int")
__cppscope_kind(, long long, "int")
__cppscope_kind(, unsigned char, "uint")
__cppscope_kind(, unsigned short, "uint")
__cppscope_kind(, unsigned, "uint")
__cppscope_kind(, unsigned long, "uint")
__cppscope_kind(, unsigned long long, "uint")
__cppscope_kind(, char16_t, "uint")
__cppscope_kind(, char32_t, "uint")
__cppscope_integer(char)
__cppscope_integer(wchar_t)
#ifdef __cpp_char8_t
__cppscope_kind(, char8_t, "uint")
#endif

// The type_info of a tag needs nothing of T: no definition and no symbol.
template <class T, int Q> struct Tag {};

// One row for T, then one for each type that it points to or holds. Asking for a size instantiates
// a template; `Deep` says whether to ask that of a class or an array behind a pointer.
template <class T, int Q, bool Deep, bool Sized = true> struct Describe {
  typedef typename Target<T>::type Next;
  static const bool indirect = !__is_same(Next, void) && Kind<T>::length == 0;
  static void run() {
    const bool known = Sized || !(__is_class(T) || __is_union(T) || Kind<T>::length);
    typedef typename If<indirect, void*, typename If<known, T, void>::type>::type Measured;
    named(Q, Kind<T>::template label<Q>(), SizeOf<Measured, Q>::value, Kind<T>::length,
          typeid(Tag<T, Q>).name(), __PRETTY_FUNCTION__);
    Describe<Next, Q, Deep, Sized && (Deep || !indirect)>::run();
  }
};
template <int Q, bool Deep, bool Sized> struct Describe<void, Q, Deep, Sized> {
  static void run() {}
};

template <int Q, class Question> struct Ask { static int done; };
template <int Q, class Question> int Ask<Q, Question>::done = (Question::run(), row(Q, "done"));

struct Missing {};

// A type and a number that goes with it.
template <int Q, bool Deep, class T, Size N = 0> struct Report {
  static void run() {
    row(Q, "at", N);
    Describe<typename Bare<T>::type, Q, Deep>::run();
  }
};
template <int Q, bool Deep, Size N> struct Report<Q, Deep, Missing, N> {
  static void run() {}
};

// The class at the end of T's pointers may be a template that nothing has instantiated yet. Only
// the Itanium ABI's record of a pointer to it tells, without instantiating it.
template <int Q, class T, class Next = typename Target<T>::type>
struct Instantiated : Instantiated<Q, Next> {};
template <int Q, class T> struct Instantiated<Q, T, void> {
  static void run() {
    struct Pointer { void* head[2]; unsigned flags; };
    row(Q, "instantiated", !(((const Pointer*)&typeid(T*))->flags & 8));
  }
};
// Marks a type about which only a fork of the kernel is asked.
template <class T> struct InFork : Is<T> {};

// A name is ambiguous in Both exactly when T has it too, whatever its access.
template <class T, class Decoy> struct Both : T, Decoy { ~Both(); };
template <class T, class Decoy, bool = __is_final(T) || __is_union(T)> struct Holder {
  typedef typename If<sizeof(Decoy::template __cppscope_test<Both<T, Decoy>>(0)) == 1, Decoy,
                      T>::type type;
};
template <class T, class Decoy> struct Holder<T, Decoy, true> : Is<T> {};

template <class P> struct Owner : Is<Missing> {};
template <class M, class C> struct Owner<M C::*> : If<IsFunction<M>::value, Missing, C> {};

// The cast runs on a made-up object, whose vtable holds each slot's own number in the high bits.
// So the result tells which slot has a virtual base's offset, and no user's object is read.
const int slots = 4096;
void* madeUpObject() {
  static long long table[slots + 1];
  static void* volatile object[1];
  for (long long slot = 0; slot <= slots; ++slot) table[slots - slot] = slot << 40;
  object[0] = table + slots;
  return (void*)object;
}
template <int Q, class T, class B> struct Base {
  static void run() {
    T* derived = (T*)madeUpObject();
    B* volatile base = (B*)derived;
    long long offset = (long long)base - (long long)derived;
    row(Q, "at", offset & ((1LL << 40) - 1), (offset >> 40) * sizeof(void*));
    Describe<B, Q, false>::run();
  }
};
template <int Q, class T> struct Base<Q, T, Missing> {
  static void run() {}
};

bool contains(const char* text, const char* part) {
  for (; *text; ++text) {
    int n = 0;
    while (part[n] && text[n] == part[n]) ++n;
    if (!part[n]) return true;
  }
  return false;
}

// The direct bases, from the Itanium ABI's records of a class.
void listBases(int q, const std::type_info& type) {
  struct Single { void* head[2]; const std::type_info* base; };
  struct Entry { const std::type_info* base; long flags; };
  struct Multiple { void* head[2]; unsigned flags, count; Entry first; };
  const char* record = typeid(type).name();
  if (contains(record, "__si_class"))
    named(q, "base", 0, 0, ((const Single*)&type)->base->name());
  if (!contains(record, "__vmi_class")) return;
  const Multiple* multiple = (const Multiple*)&type;
  for (unsigned i = 0; i < multiple->count; ++i)
    named(q, "base", 0, 0, (&multiple->first)[i].base->name());
}
template <int Q, class T, bool = __is_polymorphic(T)> struct Bases {
  static void run() { listBases(Q, typeid(T)); }
};
// Its type_info may be in a library that hides it, and Cling 0.9 crashes on a missing symbol.
template <int Q, class T> struct Bases<Q, T, true> {
  static void run() { row(Q, "polymorphic"); }
};

template <int I, class... A> struct Nth : Is<Missing> {};
template <int I, class A, class... B> struct Nth<I, A, B...> : Nth<I - 1, B...> {};
template <class A, class... B> struct Nth<0, A, B...> : Is<A> {};
template <class T, int I> struct Argument : Is<Missing> {};
template <template <class...> class C, class... A, int I>
struct Argument<C<A...>, I> : Nth<I, A...> {};

// Before Clang 15, __builtin_dump_struct loads every field and crashes on some records.
#if __clang_major__ >= 15
struct Ignore {
  template <class... A> constexpr int operator()(const A&...) const { return 0; }
};
template <int Q> struct FieldPrinter {
  template <class... A> void operator()(const A&...) const {}
  template <Size F, Size T, Size N, class... A>
  void operator()(const char (&format)[F], const char (&)[3], const char (&)[T],
                  const char (&name)[N], const A&...) const {
    if (contains(format, "%s%s %s ")) row(Q, "field", 0, 0, name);
  }
};
// The dump loads bit-fields, references and vtables, and calls a field's own operator&. It is run
// only if the compiler can fold it at an address that holds nothing, which rules all that out.
template <class T, Size = sizeof(T)> struct Dumpable {
  static const bool value = __builtin_constant_p((__builtin_dump_struct((T*)4096, Ignore()), 1));
};
template <int Q, class T, bool = Dumpable<T>::value> struct Fields {
  static void run() {
    row(Q, "listed");
    __builtin_dump_struct((T*)4096, FieldPrinter<Q>());
  }
};
template <int Q, class T> struct Fields<Q, T, false> {
  static void run() {}
};
#else
// The bridge looks this pointer up in the debug information, if there is any.
template <int Q, class T> struct Fields {
  static void run() {
    static T* subject;
    row(Q, "subject", (long long)&subject);
  }
};
#endif

}  // namespace __cppscope
