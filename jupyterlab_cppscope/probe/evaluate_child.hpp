// The fork of the kernel in which an expression is compiled and run. C++11, on top of probe.hpp.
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
int spawn(unsigned long*, const void*, void* (*)(void*), void*) __cppscope_symbol("pthread_create");
int detach(unsigned long) __cppscope_symbol("pthread_detach");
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
  // Gives an input to the interpreter, and where the probes among them answer.
  bool (*declare)(const char*);
  const char* answers;
};

Job job;
int said, orders, inputs;
// The expression, once it has been compiled.
void (*entry)();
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

bool readLine(char* line, Size room) {
  Size length = 0;
  for (; length + 1 < room; ++length) {
    if (receive(orders, line + length, 1) != 1) quit(0);
    if (line[length] == '\n') break;
  }
  line[length] = 0;
  return length > 0;
}

// Holds still, to be read, and compiles each line that it is sent. An empty one ends the wait.
void wait() {
  char line[8192];
  for (alarm(0); readLine(line, sizeof line); alarm(0)) {
    alarm(60);
    job.declare(line);
    say(said, "input%d\n", ++inputs);
  }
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

// A thread takes the fork's exit status, which the user's own wait() must not find. It blocks all
// signals from its start, so that it gets none of the program's.
void reapLater(int pid) {
  unsigned long all[16], old[16], thread;
  for (unsigned long& word : all) word = ~0UL;
  mask(2, all, old);
  void* (*run)(void*) = [](void* child) -> void* { return reap((long)child, nullptr, 0), nullptr; };
  if (spawn(&thread, nullptr, run, (void*)(long)pid) == 0) detach(thread);
  mask(2, old, nullptr);
}

// A probe may be repeated, so a job is known by its serial number.
int launch(int q, int serial, Job next) {
  static int last, pid;
  if (serial != last && !onTrial) {
    last = serial;
    pid = fork();
    if (pid == 0) {
      job = next;
      answers = job.answers;
      isolate();
      try {
        wait();
        entry();
      } catch (const std::exception& error) {
        fail("threw", error.what());
      } catch (const char* text) {
        fail("threw", text);
      } catch (...) {
        fail("threw", "an exception that is no std::exception");
      }
      quit(0);
    }
    if (pid > 0) reapLater(pid);
  }
  return row(q, "pid", pid);
}

}  // namespace child
}  // namespace __cppscope
#endif
