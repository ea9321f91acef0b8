// Makes a frame of a call that is due, and tells the bridge.
#ifndef CPPSCOPE_SEND_HPP
#define CPPSCOPE_SEND_HPP

#include <typeinfo>

#include "values.hpp"

namespace cppscope {
namespace detail {

enum : Int {
  // Nanoseconds between the frames of one name, at least.
  shortestGap = 33000000,
  // The program runs for this many times as long as its frames took to make.
  leisure = 25,
  // So that a short loop is backed up however fast it is, the first calls of each name may take
  // these nanoseconds beyond that share, all together.
  grantedCalls = 1024,
  grantedTime = 100000000,
  // How far calls that are kept may run ahead of the bridge.
  framesAhead = 128,
  bytesAhead = 32 << 20,
};

// The type_info of a tag needs no symbol of the type, which a library may hide.
template <class Type> struct Tag { static char* name; };
template <class Type> char* Tag<Type>::name;

template <class Type> void writeTypeName(Frame& frame) {
#ifdef __GXX_RTTI
  // Kept, since it takes longer than the copy of a small value. Threads that race each make one.
  char* name = CPPSCOPE_LOAD(Tag<Type>::name);
  if (!name) {
    int status = 0;
    name = os::demangle(typeid(Tag<Type>).name(), nullptr, nullptr, &status);
    CPPSCOPE_STORE(Tag<Type>::name, name);
  }
  frame.text(name ? name : __PRETTY_FUNCTION__);
#else
  frame.text(__PRETTY_FUNCTION__);
#endif
}

// The first item of a value that is given a shape, and how many it has, if it knows.
template <class Item> struct Items {
  const Item* first;
  Int count;
};
template <class Type, bool = HasData<const Type>::value> struct Storage {
  static_assert(sizeof(Type) == 0,
                "Sizes go with a pointer, an array or a container that has data() and size().");
};
template <class Type> struct Storage<Type, true> {
  static_assert(formOf<const Type>() == range,
                "A matrix has its own shape. To give it another, watch its data().");
  typedef Bare<decltype(*some<const Type>().data())> Item;
  static Items<Item> of(const Type& all) { return {all.data(), static_cast<Int>(all.size())}; }
};
template <class Target> struct Storage<Target*, false> {
  static_assert(!std::is_void<Target>::value, "Cast a void* to the type of its numbers.");
  typedef Bare<Target> Item;
  static Items<Item> of(Target* first) { return {const_cast<const Item*>(first), -1}; }
};
template <class Target, Size Count> struct Storage<Target[Count], false> {
  typedef Bare<Target> Item;
  static Items<Item> of(const Target* first) { return {first, Count}; }
};

template <class Item, int Rank, bool = (Rank > 1)> struct Block {
  static void describe(Frame& frame) { Numbers<Item, 1>::describe(frame); }
  static Int needed(const Int*, Int count) { return count; }
  static void write(Frame& frame, const Item* items, const Int*, Int count) {
    writeRun<Item, 1>(frame, items, count, 1, false);
  }
};
template <class Item, int Rank>
void writeBlock(Frame& frame, Items<Item> items, const Int* sizes, Int count) {
  if (!count) return;
  if (items.count >= 0 && Block<Item, Rank>::needed(sizes, count) > items.count)
    frame.fail(pastTheEnd, items.count);
  if (!items.first) frame.fail(nullPointer);
  if (!frame.fault) Block<Item, Rank>::write(frame, items.first, sizes, count);
}

// Where the items are pointers or arrays, the first size counts them, and the rest apply to each.
template <class Row, int Rank> struct Rows {
  typedef typename Storage<Row>::Item Item;
  static void describe(Frame& frame) { Block<Item, Rank - 1>::describe(frame); }
  static Int needed(const Int* sizes, Int) { return sizes[0]; }
  static void write(Frame& frame, const Row* rows, const Int* sizes, Int count) {
    for (Int at = 0; at < sizes[0] && !frame.fault; ++at)
      writeBlock<Item, Rank - 1>(frame, Storage<Row>::of(rows[at]), sizes + 1, count / sizes[0]);
  }
};
template <class Target, int Rank> struct Block<Target*, Rank, true> : Rows<Target*, Rank> {};
template <class Target, Size Count, int Rank>
struct Block<Target[Count], Rank, true> : Rows<Target[Count], Rank> {};

// The product of the sizes, which go into the trailer.
inline Int measure(Frame& frame, const Call& call) {
  if (call.rank > mostSizes) return frame.fail(tooManySizes, call.rank), 0;
  Int count = 1;
  frame.trailer.rank = call.rank;
  for (int axis = 0; axis < call.rank; ++axis) {
    const Int size = frame.trailer.sizes[axis] = call.sizes[axis];
    if (size < 0) return frame.fail(negativeSize, size), 0;
    count = size && count > mostBytes / size ? mostBytes + 1 : count * size;
  }
  if (count > frame.room()) frame.fail(tooLarge);
  return count;
}

template <class Value> const Value& given(const Call& call) {
  return *static_cast<const Value*>(const_cast<const void*>(call.object));
}

template <class Value, int Rank> struct Source {
  typedef Storage<Value> Owner;
  typedef typename Owner::Item Item;
  static void write(Frame& frame, const Call& call) {
    const auto items = Owner::of(given<Value>(call));
    frame.level(0);
    Block<Item, Rank>::describe(frame);
    const Int count = measure(frame, call);
    frame.trailer.address = reinterpret_cast<Int>(items.first);
    frame.enter(count);
    writeBlock<Item, Rank>(frame, items, call.sizes, count);
    frame.endNumbers();
    writeTypeName<Value>(frame);
  }
};
template <class Value> struct Source<Value, 0> {
  typedef Numbers<Value, 0> All;
  static void write(Frame& frame, const Call& call) {
    frame.trailer.address = reinterpret_cast<Int>(call.object);
    All::describe(frame);
    All::write(frame, given<Value>(call));
    frame.endNumbers();
    writeTypeName<Value>(frame);
  }
};

typedef void (*Writer)(Frame&, const Call&);

inline void awaitBridge(Board& board) {
  while (CPPSCOPE_LOAD(board.patient) &&
         (CPPSCOPE_LOAD(board.sentFrames) - CPPSCOPE_LOAD(board.takenFrames) >= framesAhead ||
          CPPSCOPE_LOAD(board.sentBytes) - CPPSCOPE_LOAD(board.takenBytes) >= bytesAhead)) {
    if (os::signalProcess(static_cast<int>(board.bridge), 0)) CPPSCOPE_STORE(board.patient, 0);
    else os::doze(1000);
  }
}

inline void fill(Frame& frame, const Call& call, Writer writer) {
#ifdef __EXCEPTIONS
  try {
    writer(frame, call);
  } catch (...) {
    frame.fail(threw);
  }
#else
  writer(frame, call);
#endif
  frame.trailer.line = call.name->line;
  frame.text(call.name->file);
  frame.text(call.name->text);
  frame.finish();
}

// Gives the size of the numbers in the file, or puts a fault into the notice.
inline Int writeFrame(const Call& call, Writer writer, const char* name, Notice& notice) {
  const int file = openInFolder(name, O_WRONLY | O_CREAT | O_EXCL);
  if (file < 0) return notice.fault = cannotWrite, notice.detail = errno, 0;
  Frame frame(file);
  fill(frame, call, writer);
  os::closeFile(file);
  notice.fault = frame.fault;
  notice.detail = frame.fault ? frame.detail : frame.trailer.count * frame.trailer.itemBytes;
  return frame.fault ? 0 : notice.detail;
}

// The gap grows with the cost, so that large values and many names do not slow the program either.
inline void schedule(const Call& call, Int cost) {
  Board& board = *call.board;
  Slot& slot = *call.slot;
  const Int all = CPPSCOPE_ADD(board.cost, cost - __sync_lock_test_and_set(&slot.cost, cost));
  const Int share = cost * CPPSCOPE_LOAD(board.names);
  Int gap = leisure * (share < all ? share : all);
  if (gap < shortestGap) gap = shortestGap;
  // One name keeps the time, and the others of its loop follow it to show the same step.
  const bool follows = __sync_lock_test_and_set(&board.round, call.number) == call.number;
  const Int now = nanoseconds(CPPSCOPE_CLOCK);
  CPPSCOPE_STORE(slot.earliest, now + gap * 3 / 4);
  CPPSCOPE_STORE(slot.next, now + (follows ? gap * 3 / 2 : gap));
}

// Gives the bytes that it wrote over the start of the slot's file, or 0 after a fault.
inline Int writeBackup(const Call& call, Writer writer) {
  char name[24];
  os::format(name, sizeof name, "backup%d", static_cast<int>(call.slot - call.board->slots));
  const int file = openInFolder(name, O_WRONLY | O_CREAT);
  if (file < 0) return 0;
  Frame frame(file);
  fill(frame, call, writer);
  os::closeFile(file);
  if (frame.fault) os::removeFile(Path(name).text);
  return frame.fault ? 0 : frame.stored;
}

// Copies a skipped call, unless the cell's backups would then have taken more than their share.
inline void backUp(const Call& call, Writer writer) {
  Board& board = *call.board;
  Backup& backup = board.backups[call.slot - board.slots];
  const Int began = board.began;
  const Int share = began ? (nanoseconds(CPPSCOPE_CLOCK) - began) / leisure : 0;
  const Int cost = backup.cost ? backup.cost : call.slot->cost;
  const Int grant = call.number <= grantedCalls ? Int(grantedTime) : 0;
  if (board.backupCost + cost > grant + share) CPPSCOPE_STORE(backup.off, 1);
  if (backup.off || __sync_lock_test_and_set(&backup.busy, 1)) return;
  if (call.number > backup.call) {
    const Int started = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    CPPSCOPE_STORE(backup.call, 0);
    const Int bytes = writeBackup(call, writer);
    CPPSCOPE_STORE(backup.bytes, bytes);
    CPPSCOPE_STORE(backup.call, bytes ? call.number : 0);
    CPPSCOPE_STORE(backup.cost, nanoseconds(CLOCK_THREAD_CPUTIME_ID) - started);
    CPPSCOPE_ADD(board.backupCost, backup.cost);
  }
  CPPSCOPE_STORE(backup.busy, 0);
}

// Backups are of use only if no call goes without, so they start again once the calls are that slow.
inline void resumeBackups(const Call& call) {
  Board& board = *call.board;
  Backup& backup = board.backups[call.slot - board.slots];
  const Int now = nanoseconds(CPPSCOPE_CLOCK);
  (void)__sync_val_compare_and_swap(&board.began, 0, now);
  const Int calls = call.number - __sync_lock_test_and_set(&backup.frameCall, call.number);
  const Int time = now - __sync_lock_test_and_set(&backup.frameTime, now);
  const Int cost = backup.cost ? backup.cost : call.slot->cost;
  if (calls > 0 && time / calls > cost * leisure * board.names) CPPSCOPE_STORE(backup.off, 0);
}

inline void send(const Call& call, Writer writer) {
  KeepErrno keeper;
  if (call.skipped) return backUp(call, writer);
  Board& board = *call.board;
  if (call.keep) awaitBridge(board);
  const Int started = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
  Notice notice = {CPPSCOPE_ADD(board.serial, 1), call.slot - board.slots, call.number, call.keep,
                   noFault, 0};
  char name[24];
  os::format(name, sizeof name, "%lld", notice.serial);
  const Int bytes = writeFrame(call, writer, name, notice);
  schedule(call, nanoseconds(CLOCK_THREAD_CPUTIME_ID) - started);
  resumeBackups(call);
  if (!notify(notice)) {
    os::removeFile(Path(name).text);
  } else if (call.keep) {
    CPPSCOPE_ADD(board.sentFrames, 1);
    CPPSCOPE_ADD(board.sentBytes, bytes);
  }
}

}  // namespace detail
}  // namespace cppscope

#endif
