export { SourcePage as default } from '../../../../views/source/source-page.tsx';
