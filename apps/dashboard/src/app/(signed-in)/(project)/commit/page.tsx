export { CommitPage as default } from '../../../../views/commits/commit-page.tsx';
