export { ComparePage as default } from '../../../../views/commits/compare-page.tsx';
