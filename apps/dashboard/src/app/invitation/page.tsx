export { InvitationPage as default } from '../../views/account/invitation-page.tsx';
