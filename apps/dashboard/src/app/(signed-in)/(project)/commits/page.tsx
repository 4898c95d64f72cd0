export { CommitsPage as default } from '../../../../views/commits/commits-page.tsx';
