import { createHash } from 'node:crypto';
import { Pacer } from './pacer';
import { FreshReads } from './sharing';
import { Turns } from './turns';

const IDLE_MS = 3_600_000;
const SWEEP_EVERY_MS = 60_000;

/** What Bold has shown of itself. It only saves requests: nothing rests on it being kept. */
export interface Learnt {
	/** Whether the filter on a share's external ID finds a booking. Undefined until one has shown it. */
	filterWorks?: boolean;
	/** How many records each long list had when it was last read. */
	listLengths: Map<string, number>;
}

const connections = new Map<string, Connection>();
let sweptAt = 0;

/** All that the executions of this process share, for one credential. Workers share none of it. */
export class Connection {
	readonly pacer = new Pacer();
	readonly turns = new Turns();
	readonly reads = new FreshReads();
	readonly learnt: Learnt = { listLengths: new Map() };
	private usedAt = Date.now();

	/** `credential` is any text that tells credentials apart. It may hold secrets, and is not kept. */
	static of(credential: string): Connection {
		Connection.dropIdle();
		const key = createHash('sha256').update(credential).digest('hex');
		const connection = connections.get(key) ?? new Connection();
		connections.set(key, connection);
		connection.usedAt = Date.now();
		return connection;
	}

	/** A community node may set no timer, so this happens when any credential is used. */
	private static dropIdle(): void {
		const now = Date.now();
		if (Math.abs(now - sweptAt) < SWEEP_EVERY_MS) return;
		sweptAt = now;
		for (const [key, { usedAt, pacer, turns }] of connections) {
			if (turns.isIdle && Math.max(usedAt, pacer.busyUntil) < now - IDLE_MS)
				connections.delete(key);
		}
	}
}
