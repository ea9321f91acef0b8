// Starts the helper, and carries its reports to the bridge.
#include "helper.hpp"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#include "guard.hpp"

namespace cppscope_xeus {

using namespace cppscope_kernel;

bool active;

namespace {

// Seconds for the bridge to read a dying kernel's debug information. It then ends the kernel.
constexpr int last_words_patience = 30;

int reports = -1;
pthread_t main_thread;

// The bridge put the helper first in the list, and programs that a cell starts must not get it.
void restore_environment() {
  const char* preload = getenv("LD_PRELOAD");
  if (const char* others = preload ? strchr(preload, ':') : nullptr) {
    setenv("LD_PRELOAD", std::string(others + 1).c_str(), 1);
  } else {
    unsetenv("LD_PRELOAD");
  }
  unsetenv("CPPSCOPE_REPORTS");
}

__attribute__((constructor)) void start() {
  const char* path = getenv("CPPSCOPE_REPORTS");
  // A launcher, such as a shell script or `conda run`, passes the helper on to the kernel.
  if (!path || !dlsym(RTLD_NEXT, entry_symbol)) return;
  reports = open(path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
  restore_environment();
  if (const char* misfit = find_misfit()) return report("misfit", misfit);
  if (!dlsym(RTLD_NEXT, "zmq_poll")) return report("misfit", "it does not use a shared ZeroMQ");
  main_thread = pthread_self();
  active = reports >= 0;
  char descriptor[32];
  snprintf(descriptor, sizeof descriptor, "%zx",
           size_t(dlsym(RTLD_DEFAULT, "__jit_debug_descriptor")));
  report("fits", descriptor);
}

void on_fatal(const char* description) {
  report("fatal", description, last_trace());
  for (int i = 0; i < 100 * last_words_patience; ++i) usleep(10'000);
}

}  // namespace

bool on_main_thread() { return pthread_equal(pthread_self(), main_thread); }

void* find_original(const char* symbol, void* caller) {
  if (void* next = dlsym(RTLD_NEXT, symbol)) return next;
  Dl_info library;
  if (!dladdr(caller, &library)) return nullptr;
  return dlsym(dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD), symbol);
}

void report(const char* kind, const char* text, const Trace& trace) {
  // A write of this size is never mixed with another.
  char line[PIPE_BUF];
  int size = snprintf(line, sizeof line, "%s\t", kind);
  for (int i = 0; i < trace.size; ++i) {
    size += snprintf(line + size, sizeof line - size, "%zx ", size_t(trace.addresses[i]));
  }
  size += snprintf(line + size, sizeof line - size, "\t%.1000s", text);
  std::replace(line, line + size, '\n', ' ');
  line[size++] = '\n';
  write(reports, line, size);
}

void finish_start() {
  if (on_cell_thread()) return;
  install_guard(on_fatal);
  report("ready", "");
}

bool run_guarded(const std::function<void()>& work) {
  // A cell can hand the interpreter an input of its own, and so can a thread.
  if (!active || is_guarded() || !on_cell_thread()) return work(), true;

  OutputWindow window;
  std::string description;
  Outcome outcome = guarded([&] { return work(), ok; }, description);
  if (outcome == ok) return true;
  cppscope_kernel_clear_interrupt();
  report(outcome == interrupted ? "interrupted" : "crashed", description.c_str(), last_trace());
  return false;
}

}  // namespace cppscope_xeus
