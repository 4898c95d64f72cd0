export { WorkersPage as default } from '../../../../views/campaigns/workers-page.tsx';
