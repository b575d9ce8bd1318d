import { Connection } from '../../nodes/Bold/transport/connection';

afterEach(() => jest.useRealTimers());

test('a connection is dropped when it is idle, and kept while someone holds a turn', () => {
	jest.useFakeTimers();
	const [idle, busy] = ['idle', 'busy'].map((credential) => Connection.of(credential));
	busy.turns.reserve(['booking']);
	expect(Connection.of('idle')).toBe(idle);

	jest.advanceTimersByTime(2 * 3_600_000);

	expect(Connection.of('idle')).not.toBe(idle);
	expect(Connection.of('busy')).toBe(busy);
});
