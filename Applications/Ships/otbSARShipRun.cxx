// SPDX-License-Identifier: Apache-2.0
#include "otbSARShipRun.h"

#include "otbSARError.h"
#include "otbSARMatrices.h"
#include "otbSARInputOptions.h"
#include "otbSARReadingImageFilter.h"
#include "otbSARShipList.h"
#include "otbSARSwathSearch.h"

#include <list>
#include <utility>

namespace otb::sar
{
namespace
{

/** What the report needs of a swath once all are searched, which is when the ships get their numbers. */
struct ReportedSwath
{
  std::string heading;
  std::shared_ptr<InputScene> scene;
  DetectionReport report;
  DetectionReport::Run run{};
  ThresholdMap thresholds{};
};

/** The outputs of a run, which all swaths share. */
class ShipOutputs
{
public:
  /** Every output is opened first, so that a bad name stops the run before the work. */
  ShipOutputs(const RunContext& context, const InputScene& first)
    : m_Context(context),
      m_Files(context, first.Files()),
      m_Ships(m_Files.OpenObjects("outvec", first.Ground(), ShipList::Fields(/*ofShips=*/true))),
      m_Rejected(m_Files.OpenObjects("outrejected", first.Ground(), ShipList::Fields(/*ofShips=*/false))),
      m_ReportPath(m_Files.StageText("outreport"))
  {
  }

  void AddSwath(const std::string& name, const std::shared_ptr<InputScene>& scene, SwathSearch& search);
  void Close();

private:
  void WriteReport(const std::filesystem::path& path);

  RunContext m_Context;
  OutputFiles m_Files;
  std::unique_ptr<ObjectWriter> m_Ships;
  std::unique_ptr<ObjectWriter> m_Rejected;
  std::optional<std::filesystem::path> m_ReportPath;
  std::list<ReportedSwath> m_Reported;
  ShipList m_List;
  /** With the counts of all swaths. */
  std::optional<DetectionReport::Run> m_Run;
};

void ShipOutputs::AddSwath(const std::string& name, const std::shared_ptr<InputScene>& scene, SwathSearch& search)
{
  DetectionReport* report = nullptr;
  if (m_ReportPath)
  {
    m_Reported.push_back(
        {name, scene, DetectionReport(scene->Images(), scene->Ground(), ShipList::Fields(/*ofShips=*/true))});
    report = &m_Reported.back().report;
    const std::shared_ptr<Land>& land = search.GetLand();
    report->ShowScreening(ShipList::Fields(/*ofShips=*/false), land->IsAnywhere() ? [land](Index x, Index y)
                                                                   { return land->Covers(x, y); }
                                                                                  : Quicklook::Land());
  }
  // Swaths have no grid in common, so each has rasters of its own.
  m_Files.SetRasterSuffix(m_Run ? "_" + name : "");
  m_List.AddSwath(name, scene->Ground(), search.Run(m_Files, report));

  const DetectionReport::Run run = DescribeRun(m_Context, *scene, *search.Detector());
  if (report != nullptr)
  {
    ReportedSwath& swath = m_Reported.back();
    swath.run = run;
    swath.thresholds.CopyFrom(*run.thresholds);
    swath.run.thresholds = &swath.thresholds;
  }
  m_Run = m_Run.value_or(run);
  m_Run->counts.Add(search.Counts());
}

void ShipOutputs::Close()
{
  m_List.Finish();
  for (const ShipList::Entry& entry : m_List.Entries())
  {
    if (ObjectWriter* layer = (entry.candidate.IsShip() ? m_Ships : m_Rejected).get())
    {
      layer->Write(entry.candidate.hull, entry.candidate.area, m_List.ValuesOf(entry), m_List.GroundOf(entry));
    }
  }
  for (ObjectWriter* layer : {m_Ships.get(), m_Rejected.get()})
  {
    if (layer != nullptr)
    {
      layer->Close();
    }
  }
  if (m_ReportPath)
  {
    WriteReport(*m_ReportPath);
  }
  m_Files.Commit();
  const bool hidesSome = !m_Rejected && m_List.Ships() < static_cast<Index>(m_List.Entries().size());
  m_Context.log.Note(m_Run->counts.Describe(m_Run->pfa) + m_List.Summary() +
                     (hidesSome ? " -outrejected lists what was set aside." : ""));
}

void ShipOutputs::WriteReport(const std::filesystem::path& path)
{
  for (const ShipList::Entry& entry : m_List.Entries())
  {
    const Candidate& each = entry.candidate;
    const DetectionReport::Object object{entry.id, each.score, each.area, each.hull, m_List.ValuesOf(entry)};
    DetectionReport& report = std::next(m_Reported.begin(), static_cast<Index>(entry.swath))->report;
    each.IsShip() ? report.AddObject(object) : report.AddRejected(object);
  }
  std::string sections;
  for (ReportedSwath& swath : m_Reported)
  {
    sections += (m_Reported.size() > 1 ? "<h1>Swath " + EscapeMarkup(swath.heading) + "</h1>" : "") +
                swath.report.Section(swath.run);
  }
  m_Run->log = m_Context.log.Logged();
  m_Run->log.notes.push_back(m_List.Summary());
  WriteTextFile(
      path, DetectionReport::Page(*m_Run,
                                  {{m_List.Ships(), "ships"},
                                   {static_cast<Index>(m_List.Entries().size()) - m_List.Ships(), "objects set aside"}},
                                  sections));
}

/** Frees the tiles of a detector and of its images, which may be kept for the report or for another application. */
void ReleaseTiles(CFARImageFilter& detector)
{
  for (const itk::ProcessObject::Pointer& filter : PipelineOf(detector))
  {
    // An image from another application is not ours to free.
    if (dynamic_cast<const CFARImageFilter*>(filter.GetPointer()) != nullptr ||
        dynamic_cast<const AmplitudeImageFilter*>(filter.GetPointer()) != nullptr)
    {
      for (const itk::DataObject::Pointer& output : filter->GetOutputs())
      {
        output->ReleaseData();
      }
    }
  }
}

} // namespace

void RunShipDetection(const RunContext& context, const Inputs& inputs, const DetectorMaker& makeDetector)
{
  const SerialOpenCv serial;
  const std::string chosen = GetSwath(context.options).name;
  const auto read = [&](const std::string& swath)
  {
    return std::make_shared<InputScene>(
        ReadOneOrTwoPolarisations(context.options, inputs.At({swath, /*isOneOfAll=*/chosen.empty()})));
  };
  std::shared_ptr<InputScene> scene = read(chosen);
  const std::shared_ptr<const Product> product = scene->Input(0).product;
  const std::vector<std::string> swaths = product && chosen.empty() && !product->swaths.empty()
                                              ? product->swaths
                                              : std::vector{product ? product->swath : ""};

  std::optional<ShipOutputs> outputs;
  if (context.outputs.WritesFiles())
  {
    outputs.emplace(context, *scene);
  }
  bool hasSea = false;
  for (const std::string& swath : swaths)
  {
    context.log.SetWarningPrefix(swaths.size() > 1 ? swath + ": " : "");
    scene = scene ? scene : read(swath);
    SwathSearch search(context, *scene, makeDetector);
    if (CFARImageFilter* detector = search.Detector())
    {
      if (outputs)
      {
        outputs->AddSwath(swath, scene, search);
        ReleaseTiles(*detector);
      }
      if (!std::exchange(hasSea, true))
      {
        if (swath != swaths[0])
        {
          context.log.Note(Text("The swaths before ", swath,
                                " are all land, so the rasters without a swath in their names show ", swath, "."));
        }
        RequestAllScores(*detector);
        OfferRasters(context, *detector, RastersOf(*detector, context.outputs));
      }
    }
    scene.reset();
    if (hasSea && !outputs)
    {
      return;
    }
  }
  context.log.SetWarningPrefix("");
  if (!hasSea)
  {
    throw Error("The image is all land, so there is no sea to search. For a river, or if it is placed wrongly, set "
                "-land image or -land none.");
  }
  outputs->Close();
}

} // namespace otb::sar
