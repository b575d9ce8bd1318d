import { Pacer } from './pacer';
import { sha256 } from './secrets';
import { SharedReads } from './sharing';
import { now } from './waiting';

const IDLE_MS = 3_600_000;
let opened = 0;

/** The connections, with the one that was used longest ago first. */
const connections = new Map<string, Connection>();

/** What the executions of this process share, for one credential. Workers share none of it. */
export class Connection {
	readonly id = ++opened;
	readonly pacer = new Pacer();
	readonly reads = new SharedReads();
	/** How many records each long list had when it was last read. */
	readonly listLengths = new Map<string, number>();
	/**
	 * Whether Bold's filter on a share's external ID finds bookings. Undefined until a booking has
	 * shown it.
	 */
	filterWorks: boolean | undefined;
	/** Impersonate has answered, so a later 404 does not mean that Bold lacks it. */
	hasImpersonate = false;
	private usedAt = 0;

	/** `credential` is any text that tells credentials apart. It may hold secrets, and is not kept. */
	static of(credential: string): Connection {
		// A community node may set no timer, so idle ones are dropped here.
		for (const [key, { usedAt }] of connections) {
			if (usedAt > now() - IDLE_MS) break;
			connections.delete(key);
		}
		const key = sha256(credential);
		const connection = connections.get(key) ?? new Connection();
		connections.delete(key);
		connections.set(key, Object.assign(connection, { usedAt: now() }));
		return connection;
	}
}
