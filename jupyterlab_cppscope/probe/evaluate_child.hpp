// The fork of the kernel in which an expression runs. C++11, on top of probe.hpp.
//
// It says what happened in lines of the file `said`, and takes orders from the FIFO `orders`.
// When the bridge closes that, it ends. The constants are Linux's.
#ifndef __cppscope_child
#define __cppscope_child
namespace __cppscope {
namespace child {

int fork() __cppscope_symbol("fork");
int reap(int, int*, int) __cppscope_symbol("waitpid");
int descriptor(const char*, int, ...) __cppscope_symbol("open");
int control(int, int, ...) __cppscope_symbol("fcntl");
int duplicate(int, int) __cppscope_symbol("dup2");
long receive(int, void*, Size) __cppscope_symbol("read");
int say(int, const char*, ...) __cppscope_symbol("dprintf");
void* handle(int, void (*)(int)) __cppscope_symbol("signal");
int mask(int, const void*, void*) __cppscope_symbol("sigprocmask");
int limit(int, const void*) __cppscope_symbol("setrlimit");
int process(int, ...) __cppscope_symbol("prctl");
int forget(const char*) __cppscope_symbol("unsetenv");
unsigned alarm(unsigned) __cppscope_symbol("alarm");
int onExit(void (*)(int, void*), void*) __cppscope_symbol("on_exit");
[[noreturn]] void quit(int) __cppscope_symbol("_exit");

struct Axis { double from, to; };
struct Job {
  const char *said, *orders, *errors;
  int bridge;
  unsigned seconds;
  long long elements;
  Axis x, y;
  int samples, side;
  // What a rehearsal compiles.
  const char* code;
};

Job job;
int said, orders;
// Whether this fork only tries a probe, which must then start no job.
bool onTrial;
// Where a function is being sampled.
int arguments;
double at[2];

[[noreturn]] void fail(const char* kind, const char* text = "") {
  say(said, "failed %s %d %.17g %.17g ", kind, arguments, at[0], at[1]);
  for (int i = 0; text[i] && i < 500; ++i) say(said, "%c", text[i] == '\n' ? ' ' : text[i]);
  say(said, "\n");
  quit(0);
}

void onSignal(int number) {
  if (number == 14) fail("time");
  fail("crash", number == 6    ? "it aborted"
                : number == 8  ? "an arithmetic fault, such as an integer division by zero"
                : number == 11 ? "a segmentation fault"
                               : "a bus error or an illegal instruction");
}
void onTerminate() { fail("crash", "it called std::terminate"); }
void onQuit(int, void*) { fail("crash", "it called exit"); }

// Holds still, to be read, until the bridge asks for the next form of the value.
void wait() {
  alarm(0);
  char order;
  if (receive(orders, &order, 1) != 1) quit(0);
  alarm(job.seconds);
}

// Cling writes its diagnostics to std::cerr.
struct Errors : std::streambuf {
  int overflow(int character) override { return character < 0 ? 0 : say(2, "%c", character); }
};

// The kernel's sockets, files, handlers and streams must not be reached from here.
void isolate() {
  int null = descriptor("/dev/null", 2);
  for (int other = 0; other < 4096; ++other)
    if (other != null && control(other, 1) >= 0) duplicate(null, other);
  said = descriptor(job.said, 02001);
  orders = descriptor(job.orders, 04000);
  control(orders, 4, 0);
  duplicate(descriptor(job.errors, 02001), 2);
  forget("CPPSCOPE_WATCH");  // So that cppscope::watch finds no bridge.
  std::cin.rdbuf(nullptr);
  std::cout.rdbuf(nullptr);
  std::cerr.rdbuf(new Errors);
  std::clog.rdbuf(nullptr);
  const unsigned long none[16] = {};
  mask(2, none, nullptr);
  limit(4, none);  // No core file.
  for (int number = 1; number < 32; ++number) handle(number, nullptr);
  const int fatal[] = {4, 5, 6, 7, 8, 11, 14};
  for (int number : fatal) handle(number, onSignal);
  std::set_terminate(onTerminate);
  onExit(onQuit, nullptr);
  process(0x59616d61, (long)job.bridge, 0L, 0L, 0L);  // Yama's PR_SET_PTRACER.
  alarm(job.seconds);
}

// A probe may be repeated, so a job is known by its serial number.
int launch(int q, int serial, void (*run)(), Job next) {
  static int children[64], last, pid;
  if (serial != last && !onTrial) {
    for (int& old : children)
      if (old && reap(old, nullptr, 1)) old = 0;
    last = serial;
    pid = fork();
    if (pid == 0) {
      job = next;
      isolate();
      try {
        run();
      } catch (const std::exception& error) {
        fail("threw", error.what());
      } catch (const char* text) {
        fail("threw", text);
      } catch (...) {
        fail("threw", "an exception that is no std::exception");
      }
      quit(0);
    }
    for (int& slot : children)
      if (!slot && pid > 0) { slot = pid; break; }
  }
  return row(q, "pid", pid);
}

}  // namespace child
}  // namespace __cppscope
#endif
