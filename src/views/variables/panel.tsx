import type { TranslationBundle } from '@jupyterlab/translation';
import { ReactWidget } from '@jupyterlab/ui-components';
import React from 'react';
import { messageOf } from '../../core/data/errors';
import type { SpecDraft } from '../../core/session/preview/spec-draft';
import type { VariablesModel, Row } from '../../core/session/preview/variables-model';
import { makePlottable } from './make-plottable';
import type { RowActions } from './menu';
import { Tree } from './tree';

/** The notebook or console whose variables are shown. */
export interface Subject {
  name: string;
  listing: VariablesModel;
  plot(expression: string, type?: string): Promise<void>;
  draft(expression: string): Promise<SpecDraft>;
}

/** The side panel's contents. */
export class VariablesView extends ReactWidget {
  /** Or why there is none. */
  private subject: Subject | string = '';
  private unlisten: (() => void) | undefined;
  private filter = '';
  private problem = '';

  constructor(private readonly trans: TranslationBundle) {
    super();
    this.addClass('jp-CppScope-variablesView');
  }

  follow(subject: Subject | string): void {
    this.unlisten?.();
    this.subject = subject;
    this.problem = '';
    if (typeof subject !== 'string') {
      this.unlisten = subject.listing.changed.on(() => this.update());
      subject.listing.setFilter(this.filter);
    }
    this.update();
  }

  protected render(): React.ReactElement {
    const { subject, trans } = this;
    if (typeof subject === 'string') {
      return <p className="jp-CppScope-hint">{subject}</p>;
    }
    const { listing } = subject;
    const { rows, state } = listing;
    const states = { busy: trans.__('Kernel busy'), paused: trans.__('Paused') };
    return (
      <>
        <header>
          <h2 title={subject.name}>{subject.name}</h2>
          <span role="status">{states[state as keyof typeof states]}</span>
        </header>
        <input
          type="search"
          aria-label={trans.__('Filter variables')}
          placeholder={trans.__('Filter by name or type')}
          defaultValue={this.filter}
          onChange={({ target }) => listing.setFilter((this.filter = target.value))}
          onKeyDown={event => {
            if (event.key === 'ArrowDown' || event.key === 'Enter') {
              event.preventDefault();
              this.node.querySelector<HTMLElement>('[role=treeitem]')?.focus();
            }
          }}
        />
        {!rows.length && <p className="jp-CppScope-hint">{this.whyEmpty(listing)}</p>}
        <Tree listing={listing} rows={rows} actions={this.actions(subject)} trans={trans} />
        {listing.specProblems.length > 0 && (
          <details>
            <summary>{trans.__('A spec file has a mistake')}</summary>
            {listing.specProblems.join('\n')}
          </details>
        )}
        {this.problem && (
          <p role="alert" onClick={() => this.report('')}>
            {this.problem}
          </p>
        )}
        <input
          aria-label={trans.__('Plot an expression')}
          placeholder={trans.__('Plot: m[:, 3]   p,n   y vs x')}
          spellCheck={false}
          onChange={() => this.report('')}
          onKeyDown={({ key, currentTarget: { value }, nativeEvent }) => {
            if (key === 'Enter' && value.trim() && !nativeEvent.isComposing) {
              this.attempt(subject.plot(value));
            }
          }}
        />
      </>
    );
  }

  private whyEmpty({ state, problem }: VariablesModel): string {
    const { trans } = this;
    if (state === 'idle' || state === 'paused') {
      return this.filter.trim()
        ? trans.__('No variable matches the filter.')
        : trans.__('No variables yet. Run a cell that defines one.');
    }
    const waiting = trans.__('The variables appear at the next stop, or when the cell ends.');
    return state === 'failed' ? problem : state === 'busy' ? waiting : trans.__('Reading…');
  }

  private actions(subject: Subject): RowActions {
    const plot = ({ expression }: Row, type?: string): void =>
      this.attempt(subject.plot(expression, type));
    const make = ({ expression }: Row): void =>
      this.attempt(
        subject.draft(expression).then(async draft => {
          if (await makePlottable(draft, this.trans)) {
            await Promise.all([subject.listing.check(), subject.plot(expression)]);
          }
        })
      );
    return { plot, makePlottable: make };
  }

  private attempt(work: Promise<void>): void {
    this.report('');
    work.catch(error => this.report(messageOf(error)));
  }

  private report(problem: string): void {
    this.problem = problem;
    this.update();
  }
}
