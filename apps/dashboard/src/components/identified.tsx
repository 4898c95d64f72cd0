import type { ComponentType, ReactNode } from 'react';
import { useParameter } from '../navigation/address.ts';
import { MissingPage } from './page.tsx';

/** The page of the one thing that `id` names. Another id starts it afresh, so no draft or dialog carries over. */
export function Identified({
  what,
  view: View,
}: {
  what: string;
  view: ComponentType<{ id: string }>;
}): ReactNode {
  const id = useParameter('id');
  return id === undefined ? <MissingPage what={what} /> : <View key={id} id={id} />;
}
