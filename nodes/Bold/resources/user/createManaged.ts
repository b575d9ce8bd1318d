import { badInput } from '../../transport/failure';
import { request } from '../shared/operation';
import { contact, contactHelp, countryOption } from './fields';

const SUCCESSOR =
	"Bold may have retired this call. Its likely successor is POST /v2/users: use the operation 'Create'.";

export const createManaged = request({
	name: 'Create Managed',
	value: 'createManaged',
	action: 'Create a managed user',
	description: 'Add a person who opens doors with your own app, and needs no Bold account',
	endpoint: {
		method: 'POST',
		path: '/v1/users',
		grade: 'guide',
		expects: 409,
		advice: { 404: SUCCESSOR, 405: SUCCESSOR },
	},
	fields: {
		contactHelp,
		...contact,
		...countryOption,
	},
	check({ email, phone }) {
		if (!email && !phone) throw badInput("'Email' and 'Phone' are both empty", 'Give one or both.');
	},
	subjects: ({ email, phone }) => [email, phone],
	body: ({ email, phone }) => ({ phone, email, managed: true }),
	output: (reply, { email = null, phone = null }) => ({
		userId: reply.id('userId'),
		email,
		phone,
		created: reply.status !== 409,
	}),
});
