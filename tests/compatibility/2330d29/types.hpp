// The classes that the spec files beside this one describe.
#include <cstddef>
#include <vector>

double six[6] = {1, 2, 3, 4, 5, 6};
int padded[8] = {1, 2, 3, -1, 4, 5, 6, -1};

struct Buffer { double* m_data; std::size_t m_size; } buffer{six, 3};
struct Stack { double *begin, *end, *limit; } stack{six + 1, six + 3, six + 6};
struct Broken : Stack { Broken() : Stack{six, six + 3, six + 1} {} } broken;
struct Point { float x, y, z; } point{7, 8, 9};
template <class T, int N> struct Span { T* first; int len; };
Span<double, 2> fixed_span{six, 5};
Span<double, -1> open_span{six, 4};
template <class T> struct Opaque { void* handle; int count; };
Opaque<int> opaque{padded, 2};
struct Packet { double* samples; int bytes; } packet{six, 16};
template <class T, int R, int C> struct Small { T cells[R * C]; };
Small<int, 2, 2> small{{1, 2, 3, 4}};
struct Columns { std::vector<double> values; int rows; } columns{{1, 2, 3, 4, 5, 6}, 2};
struct Image { void* bytes; int height, width, pitch; } image{padded, 2, 3, 16};
struct Tensor { double* values; std::size_t dims[2]; } tensor{six, {3, 2}};
struct Flipped { Small<int, 2, 2> parent; } flipped{small};
template <int N> struct Length {};
struct Window { double* start; Length<2> length; } window{six + 4, {}};
template <int... N> struct Dims {};
template <class T, class D> struct Fixed { T cells[6]; };
Fixed<int, Dims<2, 3>> fixed_dims{{1, 2, 3, 4, 5, 6}};
struct Signal { int rate; std::vector<float> samples; } signal_{50, {0.5f, 1.5f}};
template <class T> struct Maybe { T value; bool valid; };
Maybe<double> maybes[2] = {{4, true}, {5, false}};
template <class T> struct Handle { T* raw; };
Handle<Buffer> handle{&buffer};

struct Legacy { std::vector<double> m_storage; int m_rows, m_cols; bool m_row_wise; };
Legacy legacy{{1, 2, 3, 4, 5, 6}, 2, 3, false};

struct Table { double* m_data; int m_rows, m_cols; } table{six, 2, 3};
