import { boldStep, builtInStep, chain } from '../../scripts/n8n/workflow';
import { day } from '../engine/support/days';
import { sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { outputOf } from '../support/stage';
import { calendarOf } from '../unit/calendarText';
import { useRelease } from './release';

const real = useRelease('30ae00c');

const stay = (uid, from, to) => [
	`UID:${uid}@booking.com`,
	`DTSTART;VALUE=DATE:${day(from).replaceAll('-', '')}`,
	`DTEND;VALUE=DATE:${day(to).replaceAll('-', '')}`,
	'SUMMARY:Reserved',
];

test('links that were sent stay sent and alive after an upgrade, also when a start then rolls', async () => {
	const { api, n8n, sandbox, stage } = real;
	const saved = (name, parameters) => ({
		...boldStep(name, { resource: 'booking', ...parameters }),
		typeVersion: 1.1,
	});
	const id = await stage.add(
		chain('Rental', [
			builtInStep('Start', 'manualTrigger', 1),
			builtInStep('Feed', 'httpRequest', 4.2, {
				url: `${sandbox.url}/feed.ics`,
				options: { response: { response: { responseFormat: 'file' } } },
			}),
			saved('Sync', {
				operation: 'sync',
				list: 'Loft',
				staysFrom: 'file',
				deviceId: { __rl: true, mode: 'id', value: DOORS.front },
				dryRun: false,
			}),
			saved('Mark', {
				operation: 'markSent',
				reference: '={{ $json.reference }}',
				url: '={{ $json.url }}',
				additionalFields: { list: 'Loft' },
			}),
		]),
	);
	async function syncWith(...events) {
		sandbox.files.set('/feed.ics', calendarOf('PRODID:-//Platform 1.0//EN', ...events));
		return outputOf(await api.execution(await api.startManually(id, 'Start')), 'Sync');
	}
	const before = await syncWith(stay('running', -3, 3), stay('coming', 10, 12));
	const shares = () => before.map(({ url }) => structuredClone(sharesBehind(sandbox.store, url)));
	const sharesBefore = shares();
	expect(sharesBefore.flat()).toHaveLength(2);

	await n8n.pause();
	await real.upgrade();
	await n8n.resume();
	const after = await syncWith(stay('renumbered', -1, 3), stay('coming', 10, 12));

	expect(after).toMatchObject(
		before.map(({ reference, url }) => ({ outcome: 'unchanged', reference, url, sent: true })),
	);
	expect(shares()).toEqual(sharesBefore);
	for (const { userId } of after)
		expect(sandbox.store.users.get(userId).description).toMatch(/sent=yes maker=\w{16}/);
});
