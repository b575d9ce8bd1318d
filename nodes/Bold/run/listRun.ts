import { BoldClient, type Host, type Shared } from '../transport/client';
import { STOPPED } from '../transport/waiting';

/** The clients with which a plan is carried out. */
export interface ListRun {
	stopsOnFailure: boolean;
	/** The client that reads, and that has the run's place in the order of arrival. */
	bold: BoldClient;
	/** A client for one piece of the work. They all share one pace. */
	client(): BoldClient;
	/** A client that keeps going after a failure, to finish and check what was begun. */
	finisher(): BoldClient;
	/** Under Stop Workflow, this holds back every client that has not written yet. */
	noteFailure(): void;
}

export function listRun(host: Host, common: Shared, stopsOnFailure: boolean): ListRun {
	let isStopped = false;
	const shared = { ...common, stopped: () => (isStopped ? STOPPED : undefined) };
	const bold = new BoldClient(host, shared);
	const readOnce = { ...host, readCredential: async () => await bold.credential() };
	return {
		stopsOnFailure,
		bold,
		client: () => new BoldClient(readOnce, shared),
		finisher: () => new BoldClient(readOnce, { ...shared, stopped: undefined }),
		noteFailure: () => void (isStopped = stopsOnFailure),
	};
}

/** For a list of one, which is a single item's work and has that item's client. */
export function runOfOneItem(bold: BoldClient): ListRun {
	return {
		stopsOnFailure: false,
		bold,
		client: () => bold,
		finisher: () => bold,
		noteFailure: () => undefined,
	};
}
