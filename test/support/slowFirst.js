const { basename } = require('node:path');
const { default: Sequencer } = require('@jest/test-sequencer');

const SLOW = /selfTest|overlaps|order|crowds|retryOracle|whoseUser/;

/** On a first run jest starts with the largest files, and a small slow one then ends the run on one core. */
module.exports = class SlowFirst extends Sequencer {
	sort(tests) {
		const isSlow = ({ path }) => Number(SLOW.test(basename(path)));
		return super.sort(tests).sort((one, other) => isSlow(other) - isSlow(one));
	}
};
