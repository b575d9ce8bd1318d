import { RETRY } from './run';

export const SLOW_RETRY = { ...RETRY, maxTries: 2, waitBetweenTries: 500 };

/** Begins a call whose first write is refused, and makes other calls before its next try. It gives the first call's result. */
export async function afterOneFault({ sandbox }, begin, between) {
	const refused = new Promise((resolve) => {
		sandbox.fault = ({ method }) => {
			if (method === 'GET') return undefined;
			sandbox.fault = undefined;
			resolve();
			return { play: { status: 403 } };
		};
	});
	const running = begin();
	await refused;
	await between();
	return await running;
}
