// Runs inside a visited page, to hand the test that page's own tracker.
import { imageTracker } from '../../components/moz-img/define.ts';

window.tracker = imageTracker(document);
