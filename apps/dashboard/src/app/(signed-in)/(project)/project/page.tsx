export { OverviewPage as default } from '../../../../views/projects/overview-page.tsx';
