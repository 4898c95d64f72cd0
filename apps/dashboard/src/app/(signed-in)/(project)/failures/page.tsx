export { InboxPage as default } from '../../../../views/failures/inbox-page.tsx';
