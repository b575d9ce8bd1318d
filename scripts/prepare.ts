// Fills the cache before jest starts, so that a first install counts against no test's time limit.
import { installRuntime } from './n8n/install';

void installRuntime();
