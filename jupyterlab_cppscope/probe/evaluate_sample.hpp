// Samples a function of one or two numbers. C++11, on top of evaluate_child.hpp.
namespace __cppscope {
namespace child {

// Clang 9 has no __builtin_realloc.
void* resize(void*, Size) __cppscope_symbol("realloc");

// No templates here: a failed input could take their instantiations away with it.
struct Samples {
  double* data;
  Size size, room;
  void add(double value) {
    if (size == room) data = (double*)resize(data, (room = 2 * room + 64) * 8);
    if (!data) fail("size");
    data[size++] = value;
  }
};

struct Function {
  double (*call)(void*, double, double);
  void* object;
  double operator()(double x, double y = 0) const {
    at[0] = x, at[1] = y;
    return call(object, x, y);
  }
};

void sortNumbers(void*, Size, Size, int (*)(const void*, const void*)) __cppscope_symbol("qsort");
int ascending(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}
bool finite(double value) { return __builtin_isfinite(value); }
double magnitude(double value) { return __builtin_fabs(value); }
double along(Axis axis, int i, int n) {
  return i == n - 1 ? axis.to : axis.from + (axis.to - axis.from) * i / (n - 1);
}

struct Point { double x, y; };

struct Curve {
  Function f;
  Samples rows;
  double tolerance, median;
  bool poles;

  Point point(double x) { return Point{x, f(x)}; }

  void add(Point p) {
    poles |= __builtin_isinf(p.y) != 0;
    rows.add(p.x);
    rows.add(finite(p.y) ? p.y : __builtin_nan(""));
  }

  // The rise of a continuous function shrinks with the interval, and that of a jump does not.
  bool jumps(Point a, Point b) {
    const double rise = magnitude(b.y - a.y);
    for (int i = 0; i < 40; ++i) {
      Point m = point((a.x + b.x) / 2);
      if (!finite(m.y)) return poles |= __builtin_isinf(m.y) != 0, true;
      (magnitude(m.y - a.y) > magnitude(b.y - m.y) ? b : a) = m;
      if (magnitude(b.y - a.y) <= rise / 4) return false;
    }
    poles |= magnitude(b.y - a.y) > 1e3 * rise;
    return rise > tolerance;
  }

  // At a pole such as that of 1/x^2 both sides rise together, so there is no jump to find.
  bool soars(Point a, Point b) {
    const double ends = magnitude(a.y - median) + magnitude(b.y - median) + tolerance;
    double peak = 0;
    for (int i = 0; i < 50; ++i) {
      Point l = point(a.x + (b.x - a.x) / 3), r = point(b.x - (b.x - a.x) / 3);
      const bool left = magnitude(l.y - median) > magnitude(r.y - median);
      peak = magnitude((left ? l : r).y - median);
      if (left) b = r; else a = l;
    }
    return peak > 1e3 * ends && (poles = true);
  }

  // Adds the points strictly between a and b.
  void refine(Point a, Point b, int depth) {
    if (!finite(a.y) && !finite(b.y)) return;
    Point m = point((a.x + b.x) / 2);
    if (!(a.x < m.x && m.x < b.x) || magnitude(m.y - (a.y + b.y) / 2) <= tolerance) return;
    if (depth > 0) {
      refine(a, m, depth - 1);
      add(m);
      refine(m, b, depth - 1);
    } else if (finite(a.y) && finite(b.y) && (jumps(a, b) || soars(a, b))) {
      add(Point{m.x, __builtin_nan("")});
    }
  }
};

void sampleCurve(Function f) {
  const int n = job.samples;
  Samples even = {}, sorted = {};
  arguments = 1;
  for (int i = 0; i < n; ++i) {
    even.add(f(along(job.x, i, n)));
    if (finite(even.data[i])) sorted.add(even.data[i]);
  }
  if (!sorted.size) sorted.add(0);
  sortNumbers(sorted.data, sorted.size, sizeof(double), ascending);
  // Percentiles of the even samples, which a pole hardly moves.
  const Size last = sorted.size - 1, tail = last / 40;
  const double low = sorted.data[tail], high = sorted.data[last - tail];
  const double span = high > low ? high - low : sorted.data[last] - sorted.data[0];
  const double noise = 1e-13 * (magnitude(low) + magnitude(high));
  Curve curve = {f, {}, span * 2e-4 + noise, sorted.data[last / 2], false};
  for (int i = 0; i < n; ++i) {
    Point p = {along(job.x, i, n), even.data[i]};
    if (i) curve.refine(Point{along(job.x, i - 1, n), even.data[i - 1]}, p, 6);
    curve.add(p);
  }
  if (curve.poles && high > low) say(said, "range %.17g %.17g\n", low, high);
  say(said, "curve %llu %llu 2\n", (unsigned long long)curve.rows.data, curve.rows.size / 2ULL);
}

void sampleSurface(Function f) {
  const int n = job.side;
  if ((long long)n * n > job.elements) fail("size");
  Samples grid = {};
  arguments = 2;
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j) grid.add(f(along(job.x, j, n), along(job.y, i, n)));
  say(said, "surface %llu %d %d\n", (unsigned long long)grid.data, n, n);
}

}  // namespace child
}  // namespace __cppscope
