import { Dialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { ReactWidget } from '@jupyterlab/ui-components';
import React, { useEffect, useId, useState } from 'react';
import { messageOf } from '../../core/data/errors';
import { formatShape } from '../../core/data/number-format';
import { shortName } from '../../core/inspect/spec/names';
import {
  choose,
  entryOf,
  isFlat,
  isUndecided,
  unread,
  type Form,
  type Part,
  type Proposal
} from '../../core/inspect/spec/propose';
import type { SpecDraft } from '../../core/session/preview/spec-draft';
import type { Preview } from '../../core/session/preview/preview';
import { Row } from '../form/fields';
import { Badge, Summary } from './summary';

interface Props {
  draft: SpecDraft;
  trans: TranslationBundle;
  close(saved: boolean): void;
}

function Choices({ draft, trans, close }: Props): React.ReactElement {
  const id = useId();
  const [proposal, setProposal] = useState(draft.proposal);
  const [result, setResult] = useState<{ of: Proposal; preview: Preview }>();
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    let current = true;
    setProblem(undefined);
    if (isUndecided(proposal)) {
      setResult(undefined);
    } else {
      void draft.preview(proposal).then(preview => current && setResult({ of: proposal, preview }));
    }
    return () => void (current = false);
  }, [draft, proposal]);

  const select = (
    key: keyof Proposal,
    label: string,
    options: string[][],
    note?: string
  ): React.ReactElement => (
    <Row key={key} id={`${id}-${key}`} label={label} note={note}>
      <select
        id={`${id}-${key}`}
        aria-describedby={note && `${id}-${key}-note`}
        value={String(proposal[key])}
        onChange={({ target: { value } }) =>
          setProposal(
            choose(draft.parts, proposal, { [key]: key === 'rowMajor' ? value === 'true' : value })
          )
        }
      >
        {proposal[key] === '' && (
          <option value="" disabled>
            {trans.__('Choose…')}
          </option>
        )}
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Row>
  );
  const parts = (...kinds: Part['kind'][]): string[][] =>
    draft.parts
      .filter(({ kind }) => kinds.includes(kind))
      .map(({ formula, kind, value }) => [
        formula,
        kind === 'integer' && formula !== String(value) ? `${formula} (${value})` : formula
      ]);
  const flat = draft.parts.filter(isFlat).map(({ formula }) => [formula, formula]);
  const forms: [Form, string, unknown][] = [
    ['vector', trans.__('Vector with a size'), proposal.size],
    ['range', trans.__('Vector from begin to end'), proposal.last],
    ['matrix', trans.__('Matrix'), proposal.size && flat.length],
    ['wrapper', trans.__('One member is the data'), parts('container').length]
  ];
  const offered = forms.filter(([id, , possible]) => possible || id === draft.proposal.form);
  const { form } = proposal;
  const { preview } = result ?? {};
  const readable = preview && ['array', 'large', 'scalar'].includes(preview.kind);
  const asks = isUndecided(proposal);
  const leftOut = unread(draft.parts, proposal);
  const { list, entry } = entryOf(draft.cppType, proposal);
  const save = (): void =>
    void draft.save(proposal).then(
      () => close(true),
      error => setProblem(messageOf(error))
    );

  return (
    <>
      {select(
        'form',
        trans.__('Layout'),
        offered.map(([id, label]) => [id, label])
      )}
      {select('data', trans.__('Data'), form === 'matrix' ? flat : parts('pointer', 'container'))}
      {form === 'vector' && select('size', trans.__('Size'), parts('integer'))}
      {form === 'range' && select('last', trans.__('End'), parts('pointer'))}
      {form === 'matrix' && [
        select('rows', trans.__('Rows'), parts('integer')),
        select('columns', trans.__('Columns'), parts('integer')),
        select(
          'rowMajor',
          trans.__('Storage order'),
          [
            ['true', trans.__('Row-major')],
            ['false', trans.__('Column-major')]
          ],
          trans.__('The members do not tell this. Check the preview.')
        )
      ]}
      <div className="jp-CppScope-draftPreview" role="status">
        {readable && (
          <div className="jp-CppScope-heading">
            <span className="jp-CppScope-name">{draft.expression}</span>
            <span className="jp-CppScope-type">{preview.outline?.dtype}</span>
            <Badge preview={preview} trans={trans} />
            {preview.outline && formatShape(preview.outline.shape)}
          </div>
        )}
        {asks &&
          trans.__('Which member counts the rows? The names do not tell. Choose it under Rows.')}
        {preview ? <Summary preview={preview} trans={trans} /> : !asks && trans.__('Reading…')}
        {preview?.reason}
        {readable && leftOut > 0 && (
          <p>
            {trans._n(
              'This leaves out the last element of %2.',
              'This leaves out the last %1 elements of %2.',
              leftOut,
              proposal.data
            )}
          </p>
        )}
      </div>
      <details hidden={asks}>
        <summary>{trans.__('Entry for cppscope.spec.json, beside the notebook')}</summary>
        <pre>{JSON.stringify({ [list]: [entry] }, null, 2)}</pre>
      </details>
      {problem && <p role="alert">{problem}</p>}
      <footer>
        <button className="jp-mod-styled jp-mod-reject" onClick={() => close(false)}>
          {trans.__('Cancel')}
        </button>
        <button
          className="jp-mod-styled jp-mod-accept"
          disabled={!readable || result?.of !== proposal}
          onClick={save}
        >
          {trans.__('Save and Plot')}
        </button>
      </footer>
    </>
  );
}

/** The form has buttons of its own, because it must stay open when saving fails. */
class FormDialog extends Dialog<void> {
  protected override _evtKeydown(event: KeyboardEvent): void {
    const controls = [
      ...this.node.querySelectorAll<HTMLElement>(
        'select, details:not([hidden]) summary, button:enabled'
      )
    ];
    if (event.key === 'Escape') {
      super._evtKeydown(event);
    } else if (event.key === 'Tab') {
      event.preventDefault();
      const at = controls.indexOf(event.target as HTMLElement) + (event.shiftKey ? -1 : 1);
      controls.at(at % controls.length)?.focus();
    }
  }
}

/** Resolves to whether the entry was saved. */
export async function makePlottable(draft: SpecDraft, trans: TranslationBundle): Promise<boolean> {
  let saved = false;
  const close = (result: boolean): void => {
    saved = result;
    dialog.reject();
  };
  const body = ReactWidget.create(<Choices draft={draft} trans={trans} close={close} />);
  body.addClass('jp-CppScope-draft');
  const dialog = new FormDialog({
    title: trans.__('Make %1 plottable', shortName(draft.cppType)),
    body,
    buttons: [],
    focusNodeSelector: 'select'
  });
  await dialog.launch();
  return saved;
}
