import type { TranslationBundle } from '@jupyterlab/translation';
import React from 'react';
import { formatShape } from '../../core/data/number-format';
import { shortName } from '../../core/inspect/spec/names';
import type { Row } from '../../core/session/preview/variables-model';
import { Badge, Summary } from './summary';

type Props = { row: Row; trans: TranslationBundle };

/** A line that says why a row has no numbers. A struct's members speak for themselves. */
function noteOf({ row: { preview, cppType }, trans }: Props): string | undefined {
  if (preview?.kind === 'large') {
    return preview.reason && trans.__('Too large to preview. Click to plot.');
  }
  const plain = preview?.members?.length || cppType === 'std::basic_string<char>';
  return plain ? undefined : preview?.reason;
}

export function RowBody({ row, trans }: Props): React.ReactElement {
  const { name, cppType = '', preview } = row;
  const note = noteOf({ row, trans });
  const shape = preview?.outline?.shape ?? [];
  return (
    <>
      <div className="jp-CppScope-heading">
        <span className="jp-CppScope-name" title={row.expression}>
          {name}
        </span>{' '}
        <span className="jp-CppScope-type" title={cppType}>
          {shortName(cppType)}
        </span>{' '}
        {preview?.kind === 'array' && <Badge preview={preview} trans={trans} />}{' '}
        {preview?.value && (
          <span className="jp-CppScope-value" title={preview.value}>
            {preview.value}
          </span>
        )}
        {shape.length > 0 && <span className="jp-CppScope-shape">{formatShape(shape)}</span>}
      </div>
      {preview?.kind === 'array' && <Summary preview={preview} trans={trans} />}
      {note && (
        <div className="jp-CppScope-reason" title={preview?.reason}>
          <span>{note}</span>
        </div>
      )}
    </>
  );
}
