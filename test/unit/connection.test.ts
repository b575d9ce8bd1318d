import { Connection } from '../../nodes/Bold/transport/connection';

afterEach(() => jest.useRealTimers());

test('a connection is dropped after an idle hour, and kept while it is used', () => {
	jest.useFakeTimers();
	const [busy, idle] = ['busy', 'idle'].map((credential) => Connection.of(credential));

	for (let half = 0; half < 4; half++) {
		jest.advanceTimersByTime(1_800_000);
		expect(Connection.of('busy')).toBe(busy);
	}

	expect(Connection.of('idle')).not.toBe(idle);
});
