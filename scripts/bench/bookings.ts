import type { INodeParameters } from 'n8n-workflow';
import { addShare } from '../../test/sandbox/doors';
import { DOORS } from '../../test/sandbox/store';
import { boldStep, builtInStep, peopleSteps, type Step, LATER_YEAR } from '../n8n/workflow';
import { Bench, type Measurement } from './bench';
import { judge } from './judge';

const CONDITIONS = { latencyMs: 100 };

function bookingStep(parameters: INodeParameters): Step {
	const deviceId = { __rl: true as const, mode: 'id', value: DOORS.front };
	return boldStep('Booking', {
		resource: 'booking',
		deviceId,
		start: `${LATER_YEAR}-07-01`,
		end: `${LATER_YEAR}-07-08`,
		...parameters,
	});
}

export async function bookings(): Promise<void> {
	await Bench.with(async (bench) => {
		const { store } = bench.stage.sandbox;
		while (store.shares.size < 10_000)
			addShare(store, { user: { id: store.addUser({ firstName: 'Resident' }) } });
		let made = 0;
		const book = async (key = 'invitation'): Promise<Measurement> =>
			await bench.measure(
				[builtInStep('Start', 'manualTrigger', 1), bookingStep({ reference: `B-${++made}`, key })],
				CONDITIONS,
			);

		console.log('A booking among 10,000 shares, 100 ms');
		const first = await book();
		console.log(`  the first: ${first.requests} requests in ${first.seconds.toFixed(2)} s`);
		for (const key of ['invitation', 'webKey']) {
			const { requests, seconds, count } = await book(key);
			console.log(`  a later ${key}: ${seconds.toFixed(2)} s`);
			judge('created', count('created'), 'at least', 1);
			judge('requests', requests, 'at most', 8);
		}

		console.log('A calendar of 500 stays among them, unchanged');
		const calendar = [
			...peopleSteps(500, 'stay'),
			bookingStep({
				operation: 'sync',
				list: 'Bench',
				reference: '={{ $json.email }}',
				dryRun: false,
			}),
		];
		judge(
			'created at first',
			(await bench.measure(calendar, CONDITIONS, 2000)).count('created'),
			'at least',
			500,
		);
		const same = await bench.measure(calendar, CONDITIONS);
		console.log(`  ${same.requests} requests in ${same.seconds.toFixed(2)} s`);
		judge('unchanged', same.count('unchanged'), 'at least', 500);
		judge('writes', same.writes, 'at most', 0);

		console.log('A booking with the filter matching nothing (five runs)');
		for (const [id, { receiver }] of store.shares)
			if (Object(receiver).user.externalId) store.shares.delete(id);
		store.readings.shareFilter = 'matches nothing';
		// This one finds out that the filter can no longer be trusted.
		await book();
		for (let round = 0; round < 5; round++) {
			const { requests, seconds, count } = await book();
			judge('created', count('created'), 'at least', 1);
			judge(`seconds for ${requests} requests`, seconds, 'at most', 4);
		}
	});
}
