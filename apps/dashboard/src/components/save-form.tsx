import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Form, type Fields } from './form.tsx';
import { useToast } from './toasts.tsx';

interface SaveFormProps {
  submit: string;
  /** Shows the values with no way to change them. */
  readOnly?: boolean;
  onSave: (fields: Fields, form: HTMLFormElement) => Promise<unknown>;
  children: ReactNode;
}

export function SaveForm({ submit, readOnly = false, onSave, children }: SaveFormProps): ReactNode {
  const toast = useToast();

  async function save(fields: Fields, form: HTMLFormElement): Promise<void> {
    await onSave(fields, form);
    toast({ tone: 'good', message: 'Saved' });
  }

  const actions = !readOnly && (
    <div>
      <Button type="submit" variant="primary">
        {submit}
      </Button>
    </div>
  );
  return (
    <Form onSubmit={save} actions={actions}>
      <fieldset className="field stack form-column" disabled={readOnly}>
        {children}
      </fieldset>
    </Form>
  );
}
