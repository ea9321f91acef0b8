// The library that the bridge preloads into a xeus kernel. It defines functions that the kernel
// imports from its own libraries, does its work, and calls the originals.
#pragma once

#include <dlfcn.h>

#include <functional>

#include "stack.hpp"

namespace cppscope_xeus {

// False in a launcher that only starts the kernel, and in a build that the helper does not fit.
extern bool active;

// Each kernel's hooks.cpp defines these two.
// The symbol of the function to which the kernel hands its inputs.
extern const char entry_symbol[];
// Why the helper cannot work in this build of the kernel, or null.
const char* find_misfit();

// Whether this is the thread that handles messages and runs cells.
bool on_main_thread();

// The function that the helper hides. `caller` finds it in a library that was loaded privately.
void* find_original(const char* symbol, void* caller);

template <class Function>
Function* original_of(Function&, const char* symbol, void* caller = nullptr) {
  return reinterpret_cast<Function*>(find_original(symbol, caller));
}

// Writes one line to the bridge, which reads it in reports.py. Safe in a signal handler.
void report(const char* kind, const char* text, const cppscope_kernel::Trace& trace = {});

// For the main thread, when it waits for messages. Sooner, the kernel's main function would still
// install handlers that end the process.
void finish_start();

// Runs an input so that an interrupt or a crash ends only that input. False if one did.
bool run_guarded(const std::function<void()>& work);

// While one exists, the main thread leaves xeus's messaging alone, so other threads may print.
struct OutputWindow {
  OutputWindow();
  ~OutputWindow();
};

}  // namespace cppscope_xeus
