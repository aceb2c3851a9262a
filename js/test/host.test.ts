import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { LostRequest, Python } from "../src/host/python";
import { Store } from "../src/host/store";
import { Finals } from "../src/results/finals";
import { PARAMETERS } from "../src/state/parameters";
import { fakeModel } from "./support";

const nothing = () => {};

test("a drag is sent in a few messages, and an old echo does not pull it back", (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const { model, saved } = fakeModel({ rho: 0 });
  const store = new Store(model, nothing, new AbortController().signal);
  for (let k = 1; k <= 50; k++) {
    store.update({ rho: k / 100 });
    model.set("rho", 0);
    assert.equal(store.state.rho, k / 100);
    t.mock.timers.tick(15);
  }
  store.rest();
  assert.equal(saved.length, 4);
  assert.equal(saved[3].rho, 0.5);
});

for (const { name, reshapes } of PARAMETERS) {
  for (const replaced of ["_dataset", "_group"]) {
    test(`an unsent move of ${name} ${reshapes ? "ends with" : "outlives"} its ${replaced}`, () => {
      const { model, emit } = fakeModel({ [name]: 1 });
      const store = new Store(model, nothing, new AbortController().signal);
      store.update({ [name]: 0.5 });
      model.set(replaced, "other");
      emit(`change:${replaced}`);
      assert.equal(store.state[name], reshapes ? 1 : 0.5);
    });
  }
}

test("a closed view stops listening", () => {
  const { model, listening } = fakeModel();
  const closing = new AbortController();
  new Store(model, nothing, closing.signal);
  new Python(model, nothing, closing.signal);
  assert.ok(listening() > 0);
  closing.abort();
  assert.equal(listening(), 0);
});

test("a reply reaches only the view that asked, with its arrays however aligned", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const { model, sent, emit } = fakeModel();
  const [one, other] = [0, 1].map(() => new Python(model, nothing, new AbortController().signal));
  const [asked, alsoAsked] = [one.ask("final"), other.ask("final")];
  const bytes = new DataView(new ArrayBuffer(7), 3);
  bytes.setFloat32(0, 1.5, true);
  emit("msg:custom", { id: sent[1].id, error: "No." });
  emit("msg:custom", { id: sent[0].id, arrays: ["ilf"] }, [bytes]);
  assert.deepEqual([...(await asked).arrays.ilf], [1.5]);
  await assert.rejects(alsoAsked, /No\./);
});

test("silence is reported, and an answered ping proves a request lost", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const { model, sent, emit } = fakeModel();
  const python = new Python(model, nothing, new AbortController().signal);
  const asked = python.ask("final");
  t.mock.timers.tick(4000);
  assert.ok(python.overdue);
  assert.equal(sent[1].kind, "ping");
  emit("msg:custom", { id: sent[1].id });
  await assert.rejects(asked, LostRequest);
  assert.ok(!python.overdue);
});

test("finals are asked for one at a time, and for the latest scene only", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const { model, sent, emit } = fakeModel();
  const sceneAt = (rho: number) => ({ dataset: "lognormal", rho, sigma1: 1, sigma2: 1 });
  let scene = sceneAt(0);
  const python = new Python(model, nothing, new AbortController().signal);
  const finals = new Finals(
    python,
    () => ({ scene, rank: [0, 0], pins: [], against: null }),
    nothing,
  );
  for (const rho of [0.1, 0.2, 0.3]) {
    scene = sceneAt(rho);
    finals.fetch();
  }
  assert.equal(sent.length, 1);
  const axis = new ArrayBuffer(4);
  emit("msg:custom", { id: sent[0].id, arrays: ["r1", "r2"] }, [axis, axis]);
  await settled();
  assert.equal(finals.get(scene), undefined);
  assert.deepEqual(sent[1].scene, sceneAt(0.3));
  emit("msg:custom", { id: sent[1].id, error: "It failed." });
  await settled();
  assert.equal(finals.failure(scene), "It failed.");
  assert.equal(sent.length, 2);
});
