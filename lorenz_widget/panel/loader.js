/** What each panel of a notebook carries in place of the front end, which they share. */

const views = new Set();

export default {
  async render({ model, el }) {
    const id = model.get("_assets").replace("IPY_MODEL_", "");
    const assets = await model.widget_manager.get_model(id);
    assets.imported ??= import(
      URL.createObjectURL(new Blob([assets.get("code")], { type: "text/javascript" }))
    );
    const get = (name) => assets.get("constants")[name] ?? model.get(name);
    return (await assets.imported).default.render({ model: { ...model, get }, el }, views);
  },
};
