// Keeps signals and the user's threads from damaging xeus's messages.
#include <cerrno>
#include <mutex>
#include <string>
#include <vector>

#include "guard.hpp"
#include "helper.hpp"

using namespace cppscope_kernel;
using namespace cppscope_xeus;

#define PUBLISH_STREAM \
  "_ZN4xeus12xinterpreter14publish_streamERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEES8_"

void publish_stream(void* interpreter, const std::string& name, const std::string& text)
    __asm__(PUBLISH_STREAM);

namespace {

// xeus lets any thread print through the socket and the headers that its main thread is using. So
// what a thread prints waits here while the main thread handles a message.
struct Output {
  struct Piece {
    void* interpreter;
    std::string name, text;
  };
  std::mutex mutex;
  std::vector<Piece> waiting;
  int windows = 0;

  void flush() {
    static const auto original = original_of(publish_stream, PUBLISH_STREAM);
    for (const Piece& piece : waiting) original(piece.interpreter, piece.name, piece.text);
    waiting.clear();
  }
};

// It is never destroyed, since a thread may print while the process ends.
Output& output = *new Output;

// xeus takes a call that a signal has cut short for a fatal error.
template <class Call>
int despite_signals(Call call) {
  for (;;) {
    int result = call();
    if (result >= 0 || errno != EINTR || !active) return result;
  }
}

}  // namespace

OutputWindow::OutputWindow() {
  std::lock_guard<std::mutex> lock(output.mutex);
  ++output.windows;
  output.flush();
}

OutputWindow::~OutputWindow() {
  std::lock_guard<std::mutex> lock(output.mutex);
  --output.windows;
}

void publish_stream(void* interpreter, const std::string& name, const std::string& text) {
  std::lock_guard<std::mutex> lock(output.mutex);
  // The bridge must tell it from a probe's diagnostics, and gives the stream its name back.
  bool marked = active && name == "stderr" && !on_main_thread();
  output.waiting.push_back({interpreter, marked ? "stderr of a thread" : name, text});
  if (!active || output.windows > 0 || on_main_thread()) output.flush();
}

extern "C" {

int zmq_poll(void* items, int count, long timeout) {
  static const auto original = original_of(zmq_poll, "zmq_poll", __builtin_return_address(0));
  auto poll = [&] { return original(items, count, timeout); };
  if (!active || !on_main_thread() || is_guarded()) return despite_signals(poll);
  finish_start();
  OutputWindow window;
  int result = despite_signals(poll);
  // The kernel was idle, so an interrupt that came meanwhile is not meant for the next cell.
  cppscope_kernel_clear_interrupt();
  return result;
}

int zmq_msg_send(void* message, void* socket, int flags) {
  static const auto original =
      original_of(zmq_msg_send, "zmq_msg_send", __builtin_return_address(0));
  return despite_signals([&] { return original(message, socket, flags); });
}

int zmq_msg_recv(void* message, void* socket, int flags) {
  static const auto original =
      original_of(zmq_msg_recv, "zmq_msg_recv", __builtin_return_address(0));
  for (;;) {
    int result = original(message, socket, flags);
    if (result >= 0 || errno != EINTR || !active) return result;
    // An interrupt does end a cell's wait for input.
    if (is_guarded() && cppscope_kernel_interrupted()) return result;
  }
}
}
