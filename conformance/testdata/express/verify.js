// Reads deliveries as JSON, and prints what each provider's own library makes of them.
const fs = require("node:fs");
const { Signature } = require("@hubspot/api-client");
require("@shopify/shopify-api/adapters/web-api");
const { shopifyApi, ApiVersion, LogSeverity } = require("@shopify/shopify-api");

const verifiers = {
  hubspot: (secret, request, body) => Signature.isValid({
    signatureVersion: "v3",
    clientSecret: secret,
    method: request.method,
    url: request.url,
    requestBody: body,
    signature: request.headers.get("X-HubSpot-Signature-v3"),
    timestamp: Number(request.headers.get("X-HubSpot-Request-Timestamp")),
  }) ? "valid" : "refused",

  async shopify(secret, request, body) {
    const shopify = shopifyApi({
      apiKey: "key",
      apiSecretKey: secret,
      hostName: "shop.example",
      apiVersion: Object.values(ApiVersion)[0],
      logger: { level: LogSeverity.Error },
    });
    const result = await shopify.webhooks.validate({ rawBody: body, rawRequest: request });
    return result.valid ? "valid" : `refused ${JSON.stringify(result)}`;
  },
};

(async () => {
  for (const { Provider, Secret, URL, Header, Body } of JSON.parse(fs.readFileSync(0, "utf8"))) {
    console.log(await verifiers[Provider](Secret, new Request(URL, { method: "POST", headers: Header }), Body));
  }
})();
