// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameFiles.h"

#include "otbSARError.h"
#include "otbSARInputOptions.h"
#include "otbSARVideoFile.h"

namespace otb::sar
{
namespace
{

ReadingOptions ReadingOfFrames(const Options& options)
{
  ReadingOptions reading = GetReadingOptions(options);
  reading.isFrame = true;
  return reading;
}

/** Whole counts of one kind need no sample to tell how they are read. */
bool AreAlikeCounts(const BandDescription& one, const BandDescription& other)
{
  return one.isInteger &&
         std::tie(one.isInteger, one.isComplex, one.gain, one.offset, one.noData, one.label) ==
             std::tie(other.isInteger, other.isComplex, other.gain, other.offset, other.noData, other.label);
}

/** A shell puts f10 before f2. */
Findings CheckOrder(Wrapper::InputImageListParameter& list)
{
  std::vector<std::string> names;
  for (std::size_t index = 0; index < list.Size(); ++index)
  {
    names.push_back(list.GetNthElement(index)->GetFileName());
  }
  const auto lettersOf = [](std::string name)
  {
    name.erase(std::remove_if(name.begin(), name.end(), [](char letter) { return letter >= '0' && letter <= '9'; }),
               name.end());
    return name;
  };
  const auto isFall = [&](const std::string& a, const std::string& b)
  { return a.size() > b.size() && a < b && lettersOf(a) == lettersOf(b); };
  const auto fall = std::adjacent_find(names.begin(), names.end(), isFall);
  // A list that starts by falling is reversed on purpose.
  if (fall == names.end() || names[0] > names[1])
  {
    return {};
  }
  return {{},
          {Text(*fall, " comes before ", *(fall + 1),
                ", so the frames may be out of order. To sort them by their numbers, use -il $(ls -v ...).")}};
}

} // namespace

ImageFile ImageFileOf(const std::shared_ptr<GDALDataset>& dataset)
{
  const ImageDescription description = DescribeDataset(dataset);
  return {ModelOf(description), description, nullptr};
}

void FrameFiles::AddOption(Options& options)
{
  options.AddRequired(
      Wrapper::ParameterType_InputImageList, "il", "Frames",
      "One file whose bands are the frames, a video, or one file a frame, in the order of time. Real or complex.");
}

FrameFiles::FrameFiles(const Options& options, RunLog& log)
  : m_Options(options),
    m_Log(log),
    m_List(options.GetParameter<Wrapper::InputImageListParameter>("il")),
    m_Reading(ReadingOfFrames(options)),
    m_First(OpenFirst())
{
  if (Count() > MostFrames)
  {
    throw Error("-il names ", Count(), " frames, and the limit is ", MostFrames, ". Cut the sequence into parts.");
  }
  m_Log.Add(CheckOrder(m_List));
  m_Log.Add(m_First.description.findings);
  m_Log.Add(m_First.radiometry.findings);
}

InputImage FrameFiles::OpenFirst() const
{
  Wrapper::InputImageParameter& parameter = *m_List.GetNthElement(0);
  const std::string name = parameter.GetFileName();
  if (!IsStack())
  {
    const std::string prefix = "In frame 1: ";
    if (IsVideoFile(name) && !TryOpen(name, GDAL_OF_RASTER))
    {
      throw Error("-il takes one video alone. Run each by itself, or join them with ffmpeg.");
    }
    return ChooseReading("frame 1", OpenFile("frame 1", parameter, GetSwath(m_Options), prefix), m_Reading, prefix);
  }
  if (m_Reading.ChoosesBand())
  {
    throw Error("-channel picks a band from each of several files, but the bands of a single file are its frames. "
                "Leave it out.");
  }
  if (!IsVideoFile(name))
  {
    return ChooseStackReading("-il", OpenFile("-il", parameter, GetSwath(m_Options)), m_Reading);
  }
  ImageFile video = ImageFileOf(DecodeVideo(name, MostFrames));
  video.description.files = {name};
  return ChooseStackReading("-il", video, m_Reading);
}

Index FrameFiles::Count() const
{
  const auto bands = static_cast<Index>(m_First.description.bands.size());
  return IsStack() ? bands / (m_First.Band().isComplex ? 1 : m_First.radiometry.format.Parts())
                   : static_cast<Index>(m_List.Size());
}

std::vector<std::string> FrameFiles::Files() const
{
  std::vector<std::string> files = m_First.description.files;
  for (std::size_t index = 1; index < m_List.Size(); ++index)
  {
    const std::string name = m_List.GetNthElement(index)->GetFileName();
    files.insert(files.end(), name.substr(0, name.find('?')));
  }
  return files;
}

ImagingRecord FrameFiles::Record() const
{
  ImagingRecord record = m_First.description.imaging;
  for (std::size_t index = 1; index < m_List.Size() && record.times.size() == index; ++index)
  {
    const std::vector<double> times = DescribeImage(nullptr, m_List.GetNthElement(index)->GetFileName()).imaging.times;
    record.times.insert(record.times.end(), times.begin(), times.end());
  }
  record.times.resize(static_cast<Index>(record.times.size()) == Count() ? record.times.size() : 0);
  return record;
}

InputImage FrameFiles::OpenLater(Index frame, bool withoutOtb) const
{
  const std::string name = Text("frame ", frame + 1);
  const std::string prefix = "In " + name + ": ";
  Wrapper::InputImageParameter& parameter = *m_List.GetNthElement(frame);
  ImageFile file;
  // OTB would hold each file open to the end of the run.
  if (withoutOtb && !m_First.product && m_First.description.isReadAsStored)
  {
    file.description = DescribeImage(nullptr, parameter.GetFileName());
  }
  if (file.description.dataset)
  {
    file.image = ModelOf(file.description);
  }
  else
  {
    file = OpenFile(name, parameter, GetSwath(m_Options), prefix);
  }
  if (!(file.Whole() == m_First.Whole()))
  {
    throw Error("The frames differ in size: frame 1 has ", m_First.Whole().width, " x ", m_First.Whole().height,
                " pixels, and ", name, " has ", file.Whole().width, " x ", file.Whole().height,
                ". Cut them to the same extent.");
  }
  const std::vector<BandDescription>& bands = file.description.bands;
  if (withoutOtb && !file.product &&
      std::equal(bands.begin(), bands.end(), m_First.description.bands.begin(), m_First.description.bands.end(),
                 AreAlikeCounts))
  {
    return {file, name, m_First.radiometry};
  }
  InputImage input = ChooseReading(name, file, m_Reading, prefix);
  if (!input.radiometry.isGuess && input.radiometry.format.scale != m_First.radiometry.format.scale)
  {
    m_Log.Note(prefix + input.radiometry.findings.notes[0]);
  }
  return input;
}

InputImage FrameFiles::Open(Index frame)
{
  if (frame == 0)
  {
    return m_First;
  }
  std::vector<InputImage> pair{m_First, OpenLater(frame, /*withoutOtb=*/true)};
  // The first frame has been read by now, so it is the model.
  pair[0].radiometry.isGuess = false;
  if (const Findings findings = AgreeOnScale(pair);
      !findings.warnings.empty() && !std::exchange(m_HasWarnedOfScale, true))
  {
    m_Log.Add(findings);
  }
  return pair[1];
}

InputScene FrameFiles::ToScene()
{
  if (IsStack())
  {
    InputScene scene(m_Options, m_Log, m_First, m_First.Whole());
    scene.Add<BandsImage>(m_First, m_First.Whole(), UserMask::Applied);
    return scene;
  }
  std::vector<InputImage> frames{m_First};
  for (Index frame = 1; frame < Count(); ++frame)
  {
    frames.push_back(OpenLater(frame, /*withoutOtb=*/false));
  }
  m_Log.Add(AgreeOnScale(frames));
  const std::vector<Rect> windows = OverlapOf(frames);
  InputScene scene(m_Options, m_Log, frames[0], windows[0]);
  for (std::size_t index = 0; index < frames.size(); ++index)
  {
    // A pixel that only some frames lack is still tested, so each needs the mask.
    scene.Add<FloatImage>(frames[index], windows[index], UserMask::Applied);
  }
  return scene;
}

} // namespace otb::sar
