import type { ReactNode } from 'react';
import { request } from '../../api/request.ts';
import { Button } from '../../components/button.tsx';
import { Form, TextField, type Fields } from '../../components/form.tsx';
import { ProviderLink } from './provider-link.tsx';

interface SignInFormProps {
  /** Where the OpenID provider sends the person back to. */
  next: string;
  email?: string;
  onSignedIn: () => void | Promise<void>;
}

export function SignInForm({ next, email, onSignedIn }: SignInFormProps): ReactNode {
  async function signIn(fields: Fields): Promise<void> {
    await request('POST /session/password', {
      body: { email: fields.text('email'), password: fields.text('password') },
    });
    await onSignedIn();
  }

  const actions = (
    <Button type="submit" variant="primary">
      Sign in
    </Button>
  );
  return (
    <>
      <Form onSubmit={signIn} actions={actions}>
        <TextField
          label="Email"
          name="email"
          type="email"
          autoComplete="username"
          defaultValue={email}
          required
        />
        <TextField
          label="Password"
          name="password"
          type="password"
          autoComplete="current-password"
          required
        />
      </Form>
      <ProviderLink verb="Continue with" next={next} />
    </>
  );
}
