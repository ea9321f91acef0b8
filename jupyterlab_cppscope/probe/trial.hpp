// Runs a probe in a fork of a xeus kernel first. C++11, on top of evaluate_child.hpp.
//
// When Cling 0.9 undoes a failed input, it also removes what the input only used, such as
// std::true_type::value. Then hardly any cell compiles until a restart. clang-repl never emits
// the functions that a failed input instantiated, and cells that call them do not link.
#ifndef __cppscope_trial
#define __cppscope_trial
namespace __cppscope {
namespace child {

void* findSymbol(void*, const char*) __cppscope_symbol("dlsym");

#ifdef __CLANG_REPL__
// CppInterOp's Declare, as it is named from version 1.8 on, and before.
typedef int (*Declare)(const char*, bool);
Declare findDeclare() {
  void* found = findSymbol(nullptr, "_ZN7CppImpl7DeclareEPKcb");
  return (Declare)(found ? found : findSymbol(nullptr, "_ZN3Cpp7DeclareEPKcb"));
}
bool compiles(const char* code) { return findDeclare()(code, false) == 0; }
#else
// cling::Interpreter::declare, whose header takes seconds to read, and its std::string.
struct Text { const char* characters; Size length, spare[2]; };
typedef int (*Declare)(void*, const Text&, void*);
Declare findDeclare() {
  return (Declare)findSymbol(nullptr, "_ZN5cling11Interpreter7declareERKNSt7__cxx1112basic_string"
                                      "IcSt11char_traitsIcESaIcEEEPPNS_11TransactionE");
}
bool compiles(const char* code) {
  const Text text = {code, __builtin_strlen(code)};
  return findDeclare()(::cling::runtime::gCling, text, nullptr) == 0;
}
#endif

int trial(int q, const char* code, const char* errors) {
  const int pid = fork();
  if (pid == 0) {
    job = Job{"/dev/null", "/dev/null", errors, 0, 60};
    onTrial = true;
    isolate();
    if (compiles(code)) row(q, "passed");
    quit(0);
  }
  // A signal may cut the wait short. Once the child is gone, asking without waiting fails too.
  while (pid > 0 && reap(pid, nullptr, 0) < 0 && reap(pid, nullptr, 1) == 0) {}
  return row(q, "pid", pid);
}

}  // namespace child
}  // namespace __cppscope
#endif
