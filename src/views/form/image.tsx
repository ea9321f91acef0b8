import React, { useId, useRef, useState } from 'react';
import { MAX_IMAGE_LENGTH } from '../../core/render/items/picture';
import { Row, rowOf, type FieldProps } from './fields';

const TYPES = ['png', 'jpeg', 'gif', 'webp'];

/** A file to embed, as a data URL. Removing it gives `undefined`. */
export function ImageField(props: FieldProps & { required: boolean }): React.ReactElement {
  const { value, required, trans, onChange } = props;
  const id = useId();
  const chooser = useRef<HTMLInputElement>(null);
  const [problem, setProblem] = useState<string>();
  const accepted = TYPES.map(type => `image/${type}`);
  const read = (file: File): void => {
    if (!accepted.includes(file.type) || (file.size * 4) / 3 > MAX_IMAGE_LENGTH) {
      const kinds = TYPES.join(', ').toUpperCase();
      setProblem(trans.__('%1 cannot be used. Choose an image (%2) under 6 MB.', file.name, kinds));
      return;
    }
    const reader = new FileReader();
    reader.onload = () => onChange(reader.result);
    reader.onerror = () => setProblem(trans.__('%1 could not be read.', file.name));
    setProblem(undefined);
    reader.readAsDataURL(file);
  };
  return (
    <Row {...rowOf(props, id)} problem={problem}>
      {typeof value === 'string' && value.startsWith('data:image/') && <img src={value} alt="" />}
      <input
        ref={chooser}
        hidden
        type="file"
        accept={accepted.join()}
        onChange={({ target }) => {
          [...target.files!].forEach(read);
          // Or choosing the same file again would be no change.
          target.value = '';
        }}
      />
      <button id={id} className="jp-CppScope-textButton" onClick={() => chooser.current!.click()}>
        {trans.__('Choose…')}
      </button>
      {!!value && !required && (
        <button className="jp-CppScope-textButton" onClick={() => onChange(undefined)}>
          {trans.__('Remove')}
        </button>
      )}
    </Row>
  );
}
