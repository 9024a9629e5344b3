// The visible text of the page whose contrast is under WCAG's 4.5 to 1.
(() => {
  const canvas = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const luminance = (colours) => {
    for (const colour of colours) {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
    }
    const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    const [red, green, blue] = Array.from(canvas.getImageData(0, 0, 1, 1).data, (byte) => linear(byte / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const behind = (element) => (element ? [...behind(element.parentElement), getComputedStyle(element).backgroundColor] : []);
  const hasText = (element) => Array.from(element.childNodes).some((node) => node instanceof Text && node.data.trim());
  const shown = Array.from(document.body.querySelectorAll("*")).filter((element) => hasText(element) && element.checkVisibility());
  return shown.flatMap((element) => {
    const [back, front] = [luminance(behind(element)), luminance([getComputedStyle(element).color])];
    const ratio = Math.max(back, front) / Math.min(back, front);
    return ratio < 4.5 ? [`${ratio.toFixed(2)} ${element.outerHTML.slice(0, 80)}`] : [];
  });
})();
