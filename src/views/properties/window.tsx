import type { TranslationBundle } from '@jupyterlab/translation';
import React from 'react';
import { holdLayout } from '../../core/edit/fixed-columns';
import { changeValue } from '../../core/edit/form/change';
import type { KeyPath } from '../../core/edit/form/schema';
import { slotOf } from '../../core/edit/form/slots';
import { figureOf } from '../../core/session/editing';
import type { Session, Sessions } from '../../core/session/sessions';
import type { ChartView } from '../chart';
import type { Finder } from '../chart/tools';
import { FloatingWindow } from '../floating-window';
import { Fields } from './form';
import { Names } from './names';

export interface PropertiesOptions {
  sessions: Sessions;
  session: Session;
  chart: ChartView;
  trans: TranslationBundle;
  title: string;
  find: Finder;
}

/** The form for one part of a figure. It closes when that part is gone, or out of sight. */
export class PropertiesWindow extends FloatingWindow {
  constructor(private readonly options: PropertiesOptions) {
    super(options.trans, options.title);
    const { sessions, session, find } = options;
    this.addClass('jp-CppScope-properties');
    this.disposed.connect(
      sessions.changed.on(() =>
        sessions.active === session && find(figureOf(session)) ? this.update() : this.dispose()
      )
    );
  }

  protected renderBody(): React.ReactNode {
    const { sessions, session, chart, trans, title, find } = this.options;
    const figure = figureOf(session);
    const part = find(figure);
    const slot = part && slotOf(figure, part);
    const change = (path: KeyPath, value: unknown, gesture?: object): void =>
      sessions.display.editFigure(
        session,
        title,
        now => holdLayout(now, changeValue(now, path, value, chart.scene), chart.size),
        gesture
      );
    return (
      <div className="jp-CppScope-form">
        {slot && (
          <Fields
            {...{ slot, figure, trans, change, scene: chart.scene }}
            names={new Names(figure, trans)}
          />
        )}
      </div>
    );
  }
}
