export { CampaignsPage as default } from '../../../../views/campaigns/campaigns-page.tsx';
