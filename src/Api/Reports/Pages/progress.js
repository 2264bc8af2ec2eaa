const bar = document.querySelector("progress");
const events = new EventSource(bar.dataset.events);

events.addEventListener("progress", event => {
  const { status, progress: { completed, total, secondsLeft } } = JSON.parse(event.data);
  bar.max = total;
  bar.value = completed;
  if (status === "running") {
    const left = secondsLeft === undefined ? ""
      : secondsLeft < 90 ? `, about ${Math.ceil(secondsLeft)} s left`
      : `, about ${Math.round(secondsLeft / 60)} min left`;
    document.getElementById("state").textContent = "This job is running.";
    document.getElementById("done").textContent =
      `${Math.floor(100 * completed / total)}% done${left}. The report will appear here.`;
  }
});

events.addEventListener("done", () => {
  events.close();
  bar.value = bar.max;
  location.reload();
});

// The browser connects again after a dropped stream, but not after a refusal, such as that of a deleted job.
events.addEventListener("error", () => {
  if (events.readyState === EventSource.CLOSED) {
    setTimeout(() => location.reload(), 3000);
  }
});
