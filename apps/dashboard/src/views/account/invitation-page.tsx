'use client';

import { useState, type ReactNode } from 'react';
import useSWRImmutable from 'swr/immutable';
import { refresh, useQuery } from '../../api/queries.ts';
import { request, type ApiError } from '../../api/request.ts';
import type { Output } from '../../api/endpoints.ts';
import { Button } from '../../components/button.tsx';
import { Form, TextField, type Fields } from '../../components/form.tsx';
import { Notice } from '../../components/notice.tsx';
import { Loading } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { Link } from '../../navigation/link.tsx';
import { Doorway } from '../../shell/doorway.tsx';
import { useLinkSecret } from './link-secret.ts';
import { NewPasswordField } from './new-password-field.tsx';
import { ProviderLink } from './provider-link.tsx';
import { SignInForm } from './sign-in-form.tsx';

type Offer = Output<'POST /invitations/preview'>;

function Acceptance({ secret, offer }: { secret: string; offer: Offer }): ReactNode {
  const user = useQuery('GET /session', {}).data?.user;
  const [hasAccount, setHasAccount] = useState(false);

  async function accept(fields: Fields): Promise<void> {
    const account = user ? {} : { name: fields.text('name'), password: fields.text('password') };
    await request('POST /invitations/accept', { body: { secret, ...account } });
    location.replace('/');
  }

  const join = (
    <Button type="submit" variant="primary">
      Join the team
    </Button>
  );
  if (user) {
    return (
      <Form onSubmit={accept} actions={join}>
        <p>
          You are signed in as <Text>{user.email ?? user.name}</Text>.
        </p>
      </Form>
    );
  }
  return (
    <>
      {hasAccount ? (
        <SignInForm next="/" email={offer.email} onSignedIn={refresh} />
      ) : (
        <>
          <Form onSubmit={accept} actions={join}>
            <TextField label="Your name" name="name" autoComplete="name" maxLength={100} required />
            <input type="email" autoComplete="username" value={offer.email} readOnly hidden />
            <NewPasswordField />
          </Form>
          <ProviderLink verb="Join with" next="/" />
        </>
      )}
      <Button variant="quiet" onClick={() => setHasAccount(!hasAccount)}>
        {hasAccount ? 'Create an account instead' : 'Sign in instead'}
      </Button>
    </>
  );
}

export function InvitationPage(): ReactNode {
  const secret = useLinkSecret();
  const { data: offer, error } = useSWRImmutable<Offer, ApiError>(
    secret ? ['invitation', secret] : null,
    () => request('POST /invitations/preview', { body: { secret: secret ?? '' } }),
    { shouldRetryOnError: false },
  );
  if (secret === null || error !== undefined) {
    return (
      <Doorway title="Invitation">
        <Notice tone="bad" urgent>
          <Text>
            {error?.message ?? 'This link is not complete. Copy the whole of it, or ask for a new one.'}
          </Text>
        </Notice>
        <Link className="button" href="/sign-in/">
          Sign in
        </Link>
      </Doorway>
    );
  }
  if (secret === undefined || offer === undefined) {
    return (
      <Doorway title="Invitation">
        <Loading />
      </Doorway>
    );
  }
  return (
    <Doorway title={`Join ${offer.team}`}>
      <p className="muted wrap">
        <Text>{offer.email}</Text> is invited as {offer.role === 'administrator' ? 'an' : 'a'} {offer.role}.
      </p>
      <Acceptance secret={secret} offer={offer} />
    </Doorway>
  );
}
