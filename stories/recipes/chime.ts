let audio: AudioContext | undefined

export function chime() {
  // Made at the first sound, since browsers allow none before the user has done something.
  audio ??= new AudioContext()
  const tone = new OscillatorNode(audio, { frequency: 880 })
  const volume = new GainNode(audio)
  const end = audio.currentTime + 0.3
  volume.gain.setValueAtTime(0.2, audio.currentTime).exponentialRampToValueAtTime(0.001, end)
  tone.connect(volume).connect(audio.destination)
  tone.start()
  tone.stop(end)
}
