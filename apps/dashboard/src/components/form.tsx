import { useId, useState, type ComponentProps, type ReactNode, type SubmitEvent } from 'react';
import { plainText } from '../text/hidden-characters.ts';
import { Notice } from './notice.tsx';
import { Text } from './text.tsx';

export interface Fields {
  text(name: string): string;
  all(name: string): string[];
}

interface FormProps {
  /** What it throws is shown in the form, which keeps what was typed. */
  onSubmit: (fields: Fields, form: HTMLFormElement) => Promise<unknown>;
  actions: ReactNode;
  children?: ReactNode;
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function Form({ onSubmit, actions, children }: FormProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (busy) {
      return;
    }
    const data = new FormData(event.currentTarget);
    const all = (name: string): string[] => data.getAll(name).filter((value) => typeof value === 'string');
    setBusy(true);
    setProblem(undefined);
    try {
      await onSubmit({ all, text: (name) => all(name)[0] ?? '' }, event.currentTarget);
    } catch (error) {
      setProblem(describeError(error));
    } finally {
      setBusy(false);
    }
  }

  return (
    <form className="stack" method="post" aria-busy={busy} onSubmit={(event) => void submit(event)}>
      {children}
      {problem !== undefined && (
        <Notice tone="bad" urgent>
          <Text>{problem}</Text>
        </Notice>
      )}
      {actions}
    </form>
  );
}

export interface Option {
  value: string;
  label: string;
}

export function Select({
  options,
  ...rest
}: ComponentProps<'select'> & { options: readonly Option[] }): ReactNode {
  return (
    <select className="select" {...rest}>
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {plainText(label)}
        </option>
      ))}
    </select>
  );
}

interface Labelled {
  label: string;
  hint?: string;
}

interface FieldProps extends Labelled {
  children: (control: { id: string; 'aria-describedby'?: string }) => ReactNode;
}

function Field({ label, hint, children }: FieldProps): ReactNode {
  const id = useId();
  const hintId = hint === undefined ? undefined : `${id}-hint`;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hintId })}
      {hint !== undefined && (
        <p id={hintId} className="small muted">
          {hint}
        </p>
      )}
    </div>
  );
}

export function TextField({ label, hint, ...rest }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <input className="input" {...control} {...rest} />}
    </Field>
  );
}

export function SelectField({ label, hint, ...rest }: Labelled & ComponentProps<typeof Select>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <Select {...control} {...rest} />}
    </Field>
  );
}

export function Choices({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      {children}
    </fieldset>
  );
}

/** A checkbox, or with `type="radio"` a radio button. */
export function Choice({ children, ...rest }: ComponentProps<'input'>): ReactNode {
  return (
    <label className="choice">
      <input type="checkbox" {...rest} />
      <span className="grow">{children}</span>
    </label>
  );
}
