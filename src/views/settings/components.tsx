import type { TranslationBundle } from '@jupyterlab/translation';
import { caretDownIcon, caretRightIcon, ellipsesIcon } from '@jupyterlab/ui-components';
import React, { useRef, useState } from 'react';
import { formatShape } from '../../core/data/number-format';
import { shortName } from '../../core/inspect/spec/names';
import { plotType, typesFor } from '../../core/plots';
import { newest, type Component } from '../../core/session/components/component';
import { IconButton } from '../icon-button';
import { clearIcon } from '../icons';
import { PopupMenu } from '../menu';
import { addPlotTypes } from '../plot-menu';
import type { PaneProps } from './context';
import { StyleForm } from './style';

const ROW = '.jp-CppScope-componentName';

/** A session's components, with their type, shape and state. */
export function ComponentList(props: PaneProps): React.ReactElement {
  const { session, trans } = props;
  return (
    <ul className="jp-CppScope-components" aria-label={trans.__('Components')}>
      {session.components.map(component => (
        <Item key={component.name} component={component} {...props} />
      ))}
      {!session.components.length && (
        <li role="none" className="jp-CppScope-noComponents">
          {trans.__('Nothing is plotted in this session.')}
        </li>
      )}
    </ul>
  );
}

function stateOf({ live, frozen }: Component, trans: TranslationBundle): [string, string] {
  if (frozen) {
    return ['frozen', trans.__('frozen')];
  }
  return live ? ['live', trans.__('live')] : ['stale', trans.__('not live')];
}

function Item(props: PaneProps & { component: Component }): React.ReactElement {
  const { component, sessions, resampler, trans, openPanel } = props;
  const { name, type, hidden, frozen, reason } = component;
  const snapshot = newest(component);
  const [open, setOpen] = useState(false);
  const row = useRef<HTMLButtonElement>(null);

  const neighbour = (step: number): HTMLElement | undefined => {
    const rows = [...row.current!.closest('ul')!.querySelectorAll<HTMLElement>(ROW)];
    return rows[rows.indexOf(row.current!) + step];
  };
  const remove = (): void => {
    // The keyboard stays in the window, so that Escape still closes it.
    (neighbour(1) ?? neighbour(-1))?.focus();
    sessions.list.remove(component);
  };
  const showMenu = (x: number, y: number): void => {
    row.current?.focus();
    const menu = new PopupMenu();
    menu.add(trans.__('Delete'), remove);
    menu.add(hidden ? trans.__('Show') : trans.__('Hide'), () =>
      sessions.restyle(component, { hidden: !hidden })
    );
    menu.add(frozen ? trans.__('Unfreeze') : trans.__('Freeze'), () =>
      sessions.freeze(component, !frozen)
    );
    menu.add(trans.__('Restyle…'), () => setOpen(true));
    menu.add(trans.__('Open in Its Own Panel'), () => openPanel(component));
    menu.addItem({ type: 'separator' });
    addPlotTypes(
      menu,
      typesFor(snapshot).filter(({ id }) => id !== type),
      ({ id, label }) => ({
        label: trans.__('Plot as %1', label),
        execute: () => sessions.list.retype(component, id)
      }),
      trans
    );
    menu.open(x, y);
  };
  const showMenuUnder = (element: Element): void => {
    const { left, bottom } = element.getBoundingClientRect();
    showMenu(left, bottom);
  };
  const onKeyDown = (event: React.KeyboardEvent): void => {
    const menu = () => showMenuUnder(row.current!);
    const action = {
      ArrowDown: () => neighbour(1)?.focus(),
      ArrowUp: () => neighbour(-1)?.focus(),
      Delete: remove,
      ContextMenu: menu,
      F10: event.shiftKey ? menu : undefined
    }[event.key];
    if (action) {
      event.preventDefault();
      event.stopPropagation();
      action();
    }
  };

  const [state, stateText] = stateOf(component, trans);
  const sampling = resampler.statusOf(component);
  const Caret = (open ? caretDownIcon : caretRightIcon).react;
  return (
    <li
      data-hidden={hidden}
      onContextMenu={event => {
        // A text box keeps the browser's menu, for pasting.
        event.stopPropagation();
        if (!(event.target instanceof HTMLInputElement)) {
          event.preventDefault();
          showMenu(event.clientX, event.clientY);
        }
      }}
    >
      <div className="jp-CppScope-component">
        <button
          ref={row}
          className="jp-CppScope-componentName"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          onKeyDown={onKeyDown}
        >
          <Caret tag={null} />
          <span>
            <code>{name}</code> <mark data-state={state}>{stateText}</mark>{' '}
            {hidden && <mark>{trans.__('hidden')}</mark>}
            <small title={snapshot.cppType}>
              {[
                trans.__(plotType(type).label),
                shortName(snapshot.cppType),
                formatShape(snapshot.shape)
              ]
                .filter(Boolean)
                .join(' · ')}
            </small>
            {state === 'stale' && <small>{reason}</small>}
          </span>
        </button>
        <IconButton
          icon={ellipsesIcon}
          title={trans.__('Actions for %1', name)}
          aria-haspopup="menu"
          onClick={({ currentTarget }) => showMenuUnder(currentTarget)}
        />
        <IconButton icon={clearIcon} title={trans.__('Delete %1', name)} onClick={remove} />
      </div>
      {sampling && (
        <small role={sampling.problem ? 'alert' : 'status'}>
          {sampling.problem ?? trans.__('Sampling, as soon as the kernel is idle…')}
        </small>
      )}
      {open && <StyleForm {...props} />}
    </li>
  );
}
