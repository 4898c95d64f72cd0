import NextLink from 'next/link';
import { usePathname, useSearchParams } from 'next/navigation';
import type { ComponentProps, ReactNode } from 'react';
import { changedAddress, changeQuery, type QueryChanges } from './address.ts';

export type LinkProps = Omit<ComponentProps<typeof NextLink>, 'href'>;

/** Does not prefetch: a list has hundreds of links to one page. */
export function Link(props: LinkProps & { href: string }): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}

/** A link to another state of the same page. */
export function QueryLink({ changes, ...rest }: LinkProps & { changes: QueryChanges }): ReactNode {
  const href = changedAddress(changes, usePathname(), useSearchParams());
  return (
    <Link
      href={href}
      onNavigate={(event) => {
        event.preventDefault();
        changeQuery(changes);
      }}
      {...rest}
    />
  );
}
