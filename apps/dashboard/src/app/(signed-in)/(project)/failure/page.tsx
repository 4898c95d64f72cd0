export { FailurePage as default } from '../../../../views/failure/failure-page.tsx';
