export { SignInPage as default } from '../../views/account/sign-in-page.tsx';
