// The helper's part for xeus-cpp: it guards each input. That kernel tells debuggers by itself.
#include "helper.hpp"

using namespace cppscope_xeus;

// CppInterOp's function, as it is named from version 1.8 on.
#define PROCESS "_ZN7CppImpl7ProcessEPKc"

const char cppscope_xeus::entry_symbol[] = PROCESS;

const char* cppscope_xeus::find_misfit() { return nullptr; }

int process(const char* code) __asm__(PROCESS);
int process(const char* code) {
  static const auto original = original_of(process, PROCESS);
  int result = 1;
  run_guarded([&] { result = original(code); });
  return result;
}
