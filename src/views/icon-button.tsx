import type { LabIcon } from '@jupyterlab/ui-components';
import React from 'react';

type Props = React.ComponentProps<'button'> & { icon: LabIcon };

export function IconButton({ icon, ...button }: Props): React.ReactElement {
  return (
    <button className="jp-CppScope-iconButton" {...button}>
      <icon.react tag={null} />
    </button>
  );
}
