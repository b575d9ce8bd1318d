const { BoldAccessTokenApi } = require('./dist/credentials/BoldAccessTokenApi.credentials');
const { BoldOAuth2Api } = require('./dist/credentials/BoldOAuth2Api.credentials');
const { Bold } = require('./dist/nodes/Bold/Bold.node');
const { BoldPollingTrigger } = require('./dist/nodes/Bold/BoldPollingTrigger.node');
const { BoldTrigger } = require('./dist/nodes/Bold/BoldTrigger.node');

module.exports = { Bold, BoldTrigger, BoldPollingTrigger, BoldAccessTokenApi, BoldOAuth2Api };
