/** Whether a value is the one that a component follows, or only has its name. */
import { inputsIn, type Bindings, type Snapshot } from '../../data/snapshot';
import { bindingOf, bindingsIn, isGlobal } from '../../inspect/read/bindings';
import { newest, seenAt, type Component } from '../components/component';
import { inputBoundOf } from '../components/inputs';
import { sameMoment } from './timeline';

/** The declarations that the component follows. Undefined while it follows any of its name. */
export function boundOf(component: Component): Bindings | undefined {
  return component.watch ? undefined : (component.bindings ?? bindingsIn(newest(component)));
}

export function isSameValue(component: Component, snapshot: Snapshot): boolean {
  const { name, watch, visits } = component;
  const { cppType, origin } = snapshot;
  if (cppType !== newest(component).cppType) {
    return false;
  }
  // A watch's name is a label, and only the end of its cell shows which variable it was given.
  if (origin.call !== undefined || origin.final) {
    return true;
  }
  const [was, is] = [boundOf(component), bindingsIn(snapshot)];
  if (watch && is) {
    const { address } = bindingOf(is, name);
    const given = [watch.source?.address, watch.source?.holder];
    return address === undefined ? origin.paused : given.includes(address);
  }
  if (!was || !is) {
    return true;
  }
  const sameStop = origin.paused && sameMoment(visits.at(-1)!.instant.origin, origin);
  return Object.keys({ ...was, ...is }).every(key => {
    const [a, b] = [bindingOf(was, key), bindingOf(is, key)];
    const located = a.address !== undefined && b.address !== undefined;
    // Locals use the same addresses again, but not within one stop, and never a global's.
    if (located && sameStop) {
      return a.address === b.address;
    }
    const oneObject = located && a.address === b.address && (isGlobal(a) || isGlobal(b));
    return oneObject || a.declaration === b.declaration;
  });
}

/** Whether the component's name gives this value between cells, which is where `%plot` reads. */
export function isReadableIdle(component: Component): boolean {
  const inputs = inputsIn(seenAt(component, component.visits.at(-1)!));
  const all = [boundOf(component), ...inputs.map(([text]) => inputBoundOf(component, text))];
  return all.every(
    bindings =>
      bindings &&
      Object.entries(bindings).every(
        ([name, one]) => one.outlived || one.declaration === `::${name}`
      )
  );
}

/** The component's names that mean another variable where the program stands. */
export function hiddenIn({ bindings = {} }: Component): string[] {
  return Object.keys(bindings).filter(name => bindings[name].hidden);
}
