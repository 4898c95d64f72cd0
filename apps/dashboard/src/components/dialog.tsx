import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Button, type ButtonVariant } from './button.tsx';
import { Form, type Fields } from './form.tsx';
import { Text } from './text.tsx';

interface DialogProps {
  title: string;
  onClose: () => void;
  children?: ReactNode;
}

/** Open for as long as it is rendered. The browser keeps the focus inside, and gives it back on closing. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} className="dialog" aria-labelledby={titleId} onCancel={onClose}>
      <div className="stack">
        <h2 id={titleId}>
          <Text>{title}</Text>
        </h2>
        {children}
      </div>
    </dialog>
  );
}

export function DialogDone({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <div className="dialog-actions">
      <Button onClick={onClose}>Done</Button>
    </div>
  );
}

interface FormDialogProps extends DialogProps {
  submit: string;
  danger?: boolean;
  onSubmit: (fields: Fields) => Promise<unknown>;
}

export function FormDialog({
  title,
  submit,
  danger = false,
  onSubmit,
  onClose,
  children,
}: FormDialogProps): ReactNode {
  const actions = (
    <div className="dialog-actions">
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" variant={danger ? 'danger' : 'primary'}>
        {submit}
      </Button>
    </div>
  );
  return (
    <Dialog title={title} onClose={onClose}>
      <Form actions={actions} onSubmit={(fields) => onSubmit(fields).then(onClose)}>
        {children}
      </Form>
    </Dialog>
  );
}

interface DialogButtonProps extends Omit<FormDialogProps, 'onClose'> {
  label: string;
  variant?: ButtonVariant;
}

/** A button that asks before it acts. */
export function DialogButton({ label, variant, ...dialog }: DialogButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant={variant} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && <FormDialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
