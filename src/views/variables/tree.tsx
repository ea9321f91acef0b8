import type { TranslationBundle } from '@jupyterlab/translation';
import { caretDownIcon, caretRightIcon } from '@jupyterlab/ui-components';
import React, { useEffect, useRef, useState } from 'react';
import type { VariablesModel, Row } from '../../core/session/preview/variables-model';
import { rowMenu, type RowActions } from './menu';
import { RowBody } from './row';

interface Props {
  listing: VariablesModel;
  rows: Row[];
  actions: RowActions;
  trans: TranslationBundle;
}

/** Tells the listing which rows are on screen. */
function useVisibleRows(tree: React.RefObject<HTMLElement>, { listing, rows }: Props): void {
  const keys = rows.map(({ key }) => key).join('\n');
  useEffect(() => {
    const visible = new Set<string>();
    const observer = new IntersectionObserver(entries => {
      for (const { target, isIntersecting } of entries) {
        visible[isIntersecting ? 'add' : 'delete']((target as HTMLElement).dataset.key!);
      }
      listing.show(visible);
    });
    tree.current?.querySelectorAll('[data-key]').forEach(row => observer.observe(row));
    return () => observer.disconnect();
  }, [listing, keys]);
}

export function Tree(props: Props): React.ReactElement {
  const { listing, rows, actions, trans } = props;
  const tree = useRef<HTMLDivElement>(null);
  const [focused, setFocused] = useState<string>();
  useVisibleRows(tree, props);
  const current = rows.find(({ key }) => key === focused) ?? rows[0];
  const focus = (index: number): void => (tree.current?.children[index] as HTMLElement)?.focus();
  const activate = (row: Row): void =>
    row.expanded === undefined ? actions.plot(row) : listing.expand(row.key, !row.expanded);

  const onKeyDown = (event: React.KeyboardEvent, row: Row, index: number): void => {
    const menu = (): void => {
      const { left, bottom } = event.currentTarget.getBoundingClientRect();
      rowMenu(row, actions, trans).open(left + 16, bottom);
    };
    const keys: Record<string, (() => void) | undefined> = {
      ArrowDown: () => focus(index + 1),
      ArrowUp: () => focus(index - 1),
      Home: () => focus(0),
      End: () => focus(rows.length - 1),
      ArrowRight: () =>
        row.expanded ? focus(index + 1) : row.expanded === false && listing.expand(row.key, true),
      ArrowLeft: () =>
        row.expanded
          ? listing.expand(row.key, false)
          : focus(rows.findIndex(({ key }) => key === row.parent)),
      Enter: () => activate(row),
      ' ': () => activate(row),
      ContextMenu: menu,
      F10: event.shiftKey ? menu : undefined
    };
    if (keys[event.key] && !event.ctrlKey && !event.altKey && !event.metaKey) {
      event.preventDefault();
      event.stopPropagation();
      keys[event.key]?.();
    }
  };

  return (
    <div ref={tree} role="tree" aria-label={trans.__('C++ variables')} className="jp-CppScope-tree">
      {rows.map((row, index) => {
        const Caret = (row.expanded ? caretDownIcon : caretRightIcon).react;
        const firstGlobal = !row.local && rows[index - 1]?.local;
        return (
          <div
            key={row.key}
            role="treeitem"
            aria-level={row.level}
            aria-expanded={row.expanded}
            aria-selected={row === current}
            aria-description={row.changed ? trans.__('changed') : undefined}
            tabIndex={row === current ? 0 : -1}
            data-key={row.key}
            data-expression={row.expression}
            data-section={firstGlobal ? trans.__('Globals') : undefined}
            className={`jp-CppScope-row${row.changed ? ' jp-mod-changed' : ''}${row.stale ? ' jp-mod-stale' : ''}`}
            style={{ paddingLeft: 6 + 12 * row.level }}
            onFocus={() => setFocused(row.key)}
            onClick={() => activate(row)}
            onKeyDown={event => onKeyDown(event, row, index)}
            onContextMenu={event => {
              event.preventDefault();
              event.stopPropagation();
              rowMenu(row, actions, trans).open(event.clientX, event.clientY);
            }}
          >
            {row.expanded !== undefined && <Caret tag="span" className="jp-CppScope-caret" />}
            <RowBody row={row} trans={trans} />
            {row.expanded && row.preview?.lacksSpec && (
              <button
                tabIndex={-1}
                onClick={event => {
                  event.stopPropagation();
                  actions.makePlottable(row);
                }}
              >
                {trans.__('Make plottable…')}
              </button>
            )}
          </div>
        );
      })}
    </div>
  );
}
