export { AccountPage as default } from '../../../views/account/account-page.tsx';
