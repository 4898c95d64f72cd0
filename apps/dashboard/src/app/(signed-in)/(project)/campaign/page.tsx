export { CampaignPage as default } from '../../../../views/campaigns/campaign-page.tsx';
