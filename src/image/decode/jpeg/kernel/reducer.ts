/** The kernel of the reducer, which reads a file from end to end. */
export { detailBytes, setPass } from './passes';
export {
  addChannel,
  endScan,
  INBOX,
  lend,
  passBlocks,
  passUnits,
  placeRow,
  readRow,
  ROW,
  setCode,
  startPicture,
  startScan,
  useCodes,
} from './picture';
