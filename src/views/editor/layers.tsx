import type { TranslationBundle } from '@jupyterlab/translation';
import { caretDownIcon, caretUpIcon, closeIcon, type LabIcon } from '@jupyterlab/ui-components';
import React from 'react';
import type { Figure } from '../../core/figure/document';
import type { FigureLayer } from '../../core/figure/items';
import {
  addLayer,
  hideLayer,
  ITEM_LAYER,
  layersOf,
  levelOf,
  moveLayer,
  PLOT_LAYER,
  removeLayer,
  renameLayer,
  setLayer
} from '../../core/render/items/layers';
import { FloatingWindow } from '../floating-window';
import { IconButton } from '../icon-button';
import type { Editor } from './editor';

/** The layers of the figure on show, from the top down, each with its plots and items. */
export class LayersWindow extends FloatingWindow {
  constructor(
    trans: TranslationBundle,
    private readonly editor: () => Editor
  ) {
    super(trans, trans.__('Layers'));
    this.addClass('jp-CppScope-layers');
  }

  protected renderBody(): React.ReactNode {
    const { trans } = this;
    const { figure } = this.editor().chart;
    if (!figure) {
      return null;
    }
    const layers = layersOf(figure);
    const add = () => {
      let count = 1;
      while (layers.some(({ name }) => name === trans.__('layer %1', count))) {
        count++;
      }
      this.edit(old => addLayer(old, trans.__('layer %1', count)));
    };
    return (
      <div className="jp-CppScope-form">
        <button className="jp-CppScope-textButton" onClick={add}>
          {trans.__('Add layer')}
        </button>
        {layers
          .map((layer, level) => (
            <section key={layer.name} aria-label={layer.name}>
              {this.renderLayer(layer, level, layers.length)}
              {this.renderMembers(figure, level)}
            </section>
          ))
          .reverse()}
      </div>
    );
  }

  private edit(edit: (figure: Figure) => Figure): boolean {
    return !!this.editor().chart.edit?.('layer', edit);
  }

  private renderLayer({ name, hidden }: FigureLayer, level: number, count: number) {
    const { trans } = this;
    const fixed = name === PLOT_LAYER || name === ITEM_LAYER;
    const button = (icon: LabIcon, title: string, off: boolean, edit: (old: Figure) => Figure) => (
      <IconButton
        icon={icon}
        title={title}
        disabled={off}
        onClick={() => {
          // The button may be disabled by its own click, and the keys must stay in the window.
          this.node.focus();
          this.edit(edit);
        }}
      />
    );
    const rename = (input: HTMLInputElement) => {
      const to = input.value.trim();
      if (to === name || !this.edit(old => renameLayer(old, name, to))) {
        input.value = name;
      }
    };
    return (
      <div className="jp-CppScope-layer">
        <input
          type="checkbox"
          title={trans.__('Show')}
          checked={!hidden}
          onChange={() => this.edit(old => hideLayer(old, name, !hidden))}
        />
        <input
          aria-label={trans.__('Name')}
          title={fixed ? trans.__('A default layer keeps its name.') : trans.__('Rename')}
          defaultValue={name}
          readOnly={fixed}
          onBlur={event => rename(event.currentTarget)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Escape') {
              currentTarget.value = name;
            } else if (key === 'Enter') {
              this.node.focus();
            }
          }}
        />
        {button(caretUpIcon, trans.__('Move Up'), level === count - 1, old =>
          moveLayer(old, name, level + 1)
        )}
        {button(caretDownIcon, trans.__('Move Down'), level === 0, old =>
          moveLayer(old, name, level - 1)
        )}
        {button(closeIcon, trans.__('Remove Layer'), fixed, old => removeLayer(old, name))}
      </div>
    );
  }

  private renderMembers(figure: Figure, level: number) {
    const editor = this.editor();
    const layers = layersOf(figure);
    const row = (group: 'items' | 'plots', id: string, label: string) => (
      <div className="jp-CppScope-layerMember" key={`${group} ${id}`}>
        {group === 'plots' ? (
          <code>{label}</code>
        ) : (
          <button
            className="jp-CppScope-link"
            title={this.trans.__('Item Properties')}
            onClick={() => {
              editor.select([id]);
              editor.showProperties(id);
            }}
          >
            {label}
          </button>
        )}
        <select
          aria-label={this.trans.__('Layer of %1', label)}
          value={layers[level].name}
          onChange={({ target }) =>
            this.edit(old => setLayer(old, target.value, { [group]: [id] }))
          }
        >
          {layers.toReversed().map(({ name }) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
        {group === 'items' && (
          <IconButton
            icon={closeIcon}
            title={this.trans.__('Delete %1', label)}
            onClick={() => editor.remove([id])}
          />
        )}
      </div>
    );
    return [
      ...figure.plots
        .filter(plot => levelOf(figure, plot, PLOT_LAYER).level === level)
        .map(({ id, name }) => row('plots', id, name)),
      ...(figure.items ?? [])
        .filter(item => levelOf(figure, item, ITEM_LAYER).level === level)
        .map(item => row('items', item.id, item.kind === 'text' ? `“${item.text}”` : item.id))
    ].reverse();
  }
}
