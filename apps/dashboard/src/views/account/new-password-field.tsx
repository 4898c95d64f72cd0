import type { ReactNode } from 'react';
import { TextField } from '../../components/form.tsx';

/** As the API demands. */
const MIN_PASSWORD_CHARACTERS = 12;

export function NewPasswordField(): ReactNode {
  return (
    <TextField
      label="New password"
      hint={`At least ${MIN_PASSWORD_CHARACTERS} characters.`}
      name="password"
      type="password"
      autoComplete="new-password"
      minLength={MIN_PASSWORD_CHARACTERS}
      required
    />
  );
}
