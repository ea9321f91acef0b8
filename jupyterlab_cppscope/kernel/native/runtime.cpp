// What cling.py calls: Cling's input, with its diagnostics and the standard streams.
#include <cxxabi.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <sstream>
#include <thread>

#include "TInterpreter.h"
#include "guard.hpp"
#include "stack.hpp"

using namespace cppscope_kernel;
using CppyyLegacy::TInterpreter;

namespace {

std::string diagnostics, description, value;
std::atomic<bool> compiling;

// Cling and the program both write to std::cerr. Only the stack tells them apart.
class ErrorBuffer : public std::streambuf {
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    if (compiling && on_cell_thread()) {
      if (!inside_user_code()) return diagnostics.append(text, size), size;
      compiling = false;
    }
    return fwrite(text, 1, size, stderr);
  }

  int overflow(int character) override {
    char text = character;
    if (character != EOF) xsputn(&text, 1);
    return traits_type::not_eof(character);
  }
};

// Copies part of a line that the user typed, and returns its size: 0 at the end of input.
using Reader = size_t (*)(char*, size_t);
Reader reader;

size_t read_input(char* buffer, size_t capacity) {
  size_t size = 0;
  fflush(stdout);
  if (on_cell_thread()) call_host([&] { size = reader(buffer, capacity); });
  return size;
}

class InputBuffer : public std::streambuf {
  char line[4096];

  int underflow() override {
    size_t size = read_input(line, sizeof line);
    setg(line, line, line + size);
    return size ? traits_type::to_int_type(*line) : EOF;
  }

 public:
  void discard() { setg(line, line, line); }
} input;

// Shows a line that is not finished yet, such as a progress bar.
void keep_flushing() {
  for (;; usleep(50'000)) {
    if (ftrylockfile(stdout) != 0) continue;
    fflush(stdout);
    funlockfile(stdout);
  }
}

std::string thrown_type() {
  const char* mangled = abi::__cxa_current_exception_type()->name();
  char* plain = abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr);
  std::string name = plain ? plain : mangled;
  free(plain);
  return name;
}

// cling::Interpreter::process. ROOT's ProcessLine, the public way to it, defers undeclared names to
// run time and swallows exceptions, so it serves only where libCling is stripped of its symbols.
int (*entry)(void* self, const std::string& code, void* value, void* transaction, bool quiet);
void* interpreter;

Outcome process(const char* code, bool verbatim) {
  try {
    if (verbatim) return TInterpreter::Instance()->Declare(code) ? ok : compile_error;
    if (entry) return entry(interpreter, code, nullptr, nullptr, true) ? compile_error : ok;
    int error = 0;
    TInterpreter::Instance()->ProcessLine(code, &error);
    return error ? compile_error : ok;
  } catch (const std::exception& error) {
    description = thrown_type() + ": " + error.what();
  } catch (const std::string& text) {
    description = "std::string: " + text;
  } catch (const char* text) {
    description = std::string("const char*: ") + (text ? text : "nullptr");
  } catch (int number) {
    description = "int: " + std::to_string(number);
  } catch (...) {
    description = thrown_type();
  }
  return exception;
}

}  // namespace

extern "C" {

void cppscope_kernel_start(int fatal_descriptor, Reader host_reader) {
  static const int fatal = fatal_descriptor;
  install_guard([](const char* text) { write(fatal, text, strlen(text)); });
  reader = host_reader;
  static char output[1 << 16];
  setvbuf(stdout, output, _IOLBF, sizeof output);
  std::thread(keep_flushing).detach();
  std::cerr.rdbuf(new ErrorBuffer);
  std::cin.rdbuf(&input);
#ifdef __GLIBC__
  auto read = [](void*, char* buffer, size_t size) -> ssize_t { return read_input(buffer, size); };
  stdin = fopencookie(nullptr, "r", {read});
#endif
}

// What one cell left unread, or its end of input, must not reach the next.
void cppscope_kernel_reset_input() {
  input.discard();
  std::cin.clear();
  clearerr(stdin);
}

void cppscope_kernel_bypass_root(void* const* hidden) {
  interpreter = reinterpret_cast<void*>(TInterpreter::Instance()->ProcessLine("cling::runtime::gCling;"));
  if (!interpreter) return;
  entry = reinterpret_cast<decltype(entry)>(hidden[0]);
  const auto enable_dynamic_lookup = reinterpret_cast<void (*)(void*, bool)>(hidden[1]);
  enable_dynamic_lookup(interpreter, false);
}

int cppscope_kernel_process(const char* code, bool verbatim) {
  diagnostics.clear();
  description.clear();
  value.clear();
  compiling = true;
  Outcome outcome = guarded([&] { return process(code, verbatim); }, description);
  compiling = false;
  std::cout.flush();
  fflush(stdout);
  return outcome;
}

// Compiles in a copy of the process, and says whether that found an error. When Cling takes back a
// failed input it damages the templates that the input used, and Eigen stays broken from then on.
bool cppscope_kernel_fails(const char* code) {
  diagnostics.clear();
  int ends[2];
  if (pipe(ends) != 0) return false;
  pid_t copy = fork();
  if (copy == 0) {
    for (int crash : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT}) signal(crash, SIG_DFL);
    std::stringbuf text;
    std::cerr.rdbuf(&text);
    if (process(code, false) != ok || text.str().find(": error: ") != std::string::npos) {
      FILE* parent = fdopen(ends[1], "w");
      fputs(text.str().c_str(), parent);
      fflush(parent);
    }
    _exit(0);
  }
  close(ends[1]);
  char part[4096];
  for (ssize_t size; (size = read(ends[0], part, sizeof part)) != 0;) {
    if (size > 0) diagnostics.append(part, size);
    else if (errno != EINTR) break;
  }
  close(ends[0]);
  if (copy > 0) waitpid(copy, nullptr, 0);
  return !diagnostics.empty();
}

void cppscope_kernel_add_include(const char* folder) {
  TInterpreter::Instance()->AddIncludePath(folder);
}

void cppscope_kernel_set_value(const char* text) { value = text; }
const char* cppscope_kernel_value() { return value.c_str(); }
const char* cppscope_kernel_diagnostics() { return diagnostics.c_str(); }
const char* cppscope_kernel_description() { return description.c_str(); }
}
