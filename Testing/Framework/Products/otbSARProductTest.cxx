// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARGroundModel.h"
#include "otbSARProduct.h"

#include <boost/algorithm/string.hpp>

namespace otb::sar
{
namespace
{

class ProductFiles : public testing::Test
{
protected:
  const std::string m_Folder = "/vsimem/products/";
  const std::string m_Safe = m_Folder + "S1.SAFE";
  const std::string m_Stem = "s1a-iw1-slc-vv-x-001";

  void SetUp() override
  {
    GDALAllRegister();
    CPLPushErrorHandler(CPLQuietErrorHandler);
    Create("GTiff", m_Safe + "/measurement/" + m_Stem + ".tiff", GDT_CInt16);
  }

  void TearDown() override
  {
    VSIRmdirRecursive(m_Folder.c_str());
    CPLPopErrorHandler();
  }

  /** An image of 4 x 4 pixels. */
  static void Create(const char* driver, const std::string& path, GDALDataType type, int bands = 1,
                     const std::vector<std::string>& options = {})
  {
    VSIMkdirRecursive(CPLGetPath(path.c_str()), 0755);
    GDALClose(GetGDALDriverManager()->GetDriverByName(driver)->Create(path.c_str(), 4, 4, bands, type,
                                                                      ToStringList(options).List()));
  }

  static std::string Put(const std::string& path, const std::string& bytes)
  {
    VSIMkdirRecursive(CPLGetPath(path.c_str()), 0755);
    VSILFILE* file = VSIFOpenL(path.c_str(), "wb");
    VSIFWriteL(bytes.data(), 1, bytes.size(), file);
    VSIFCloseL(file);
    return path;
  }

  /** Opens a product, and uses all that it describes. A file that is taken for none counts as refused. */
  static Product Use(const std::string& path)
  {
    const std::optional<Product> product = OpenProduct(path);
    if (!product)
    {
      throw Error("No product");
    }
    const GroundModel ground(product->image.georeferencing, WholeDataset(*product->image.dataset));
    if (ground.IsPlaced())
    {
      const Point place = ground.ToLonLat({1, 3});
      EXPECT_FALSE(std::abs(place.y) > 90);
      ground.ToPixel(place);
    }
    std::array<ComplexPixel, 4> row{};
    for (const TopsRamp& ramp : product->ramps)
    {
      ramp.Remove({0, 3, 4, 1}, row.data());
    }
    return *product;
  }
};

/** XML from "a{b=1 c{d=2}}", with + for a space. */
std::string XmlOf(const std::string& outline)
{
  std::string xml;
  std::vector<std::string> open;
  std::string word;
  for (const char letter : outline + " ")
  {
    if (letter != '{' && letter != '}' && letter != ' ')
    {
      word += letter == '+' ? ' ' : letter;
      continue;
    }
    if (const std::size_t equals = word.rfind('='); letter == '{')
    {
      xml += Text("<", word, ">");
      open.push_back(word.substr(0, word.find(' ')));
    }
    else if (equals != std::string::npos)
    {
      xml += Text("<", word.substr(0, equals), ">", word.substr(equals + 1), "</",
                  word.substr(0, word.find_first_of(" =")), ">");
    }
    if (letter == '}')
    {
      xml += Text("</", open.back(), ">");
      open.pop_back();
    }
    word.clear();
  }
  return xml;
}

/** Most edits of a document break a tag. These seeds get one of its values wrong instead. */
std::vector<std::string> WithBadValues(const std::string& xml)
{
  std::vector<std::string> seeds(100, xml);
  const std::array<const char*, 6> values{"0", "-1", "1e300", "1e-300", "2147483647", ""};
  std::mt19937 random(1);
  for (std::size_t end = xml.find("</"); end != std::string::npos; end = xml.find("</", end + 1))
  {
    if (const std::size_t start = xml.rfind('>', end) + 1; start < end)
    {
      seeds.push_back(xml.substr(0, start) + values[random() % values.size()] + xml.substr(end));
      seeds.push_back(xml.substr(0, start) + values[random() % values.size()] + xml.substr(end));
    }
  }
  return seeds;
}

/** Two bursts of a radar that flies north over longitude 0. */
std::string Annotation()
{
  const std::string day = "2020-01-01T00:00:";
  std::string orbit;
  for (int second = 10; second < 50; second += 10)
  {
    const double x = 7078137 * std::cos(1e-3 * (second - 30));
    const double z = 7078137 * std::sin(1e-3 * (second - 30));
    orbit += Text("orbit{time=", day, second, " position{x=", Fixed(x, 2), " y=0 z=", Fixed(z, 2),
                  "} velocity{x=", -1e-3 * z, " y=0 z=", 1e-3 * x, "}} ");
  }
  const double longitude =
      std::acos((6378137.0 * 6378137 + 7078137.0 * 7078137 - 9e5 * 9e5) / (2 * 6378137.0 * 7078137)) * 180 / M_PI;
  std::string grid;
  for (const int corner : {0, 1, 2, 3})
  {
    grid +=
        Text("geolocationGridPoint{pixel=", corner % 2 * 3, " line=", corner / 2 * 3,
             " longitude=", Fixed(longitude + corner % 2 * 1e-4, 6), " latitude=", corner / 2 * 2, "e-4 height=0} ");
  }
  const std::string valid = " firstValidSample=-1+1 lastValidSample=-1+2} ";
  return XmlOf(Text(
      "product{generalAnnotation{productInformation{rangeSamplingRate=6.4e7 radarFrequency=5.4e9 "
      "azimuthSteeringRate=1.6} ",
      "downlinkInformationList{downlinkInformation{swath=IW1 prf=1717}} orbitList{", orbit,
      "} azimuthFmRateList{azimuthFmRate{azimuthTime=", day, "30 t0=0.006 azimuthFmRatePolynomial=-2300+4e5}}} ",
      "imageAnnotation{imageInformation{slantRangeTime=0.006004153713 azimuthTimeInterval=0.002 numberOfSamples=4 ",
      "numberOfLines=4 rangePixelSpacing=2.3 azimuthPixelSpacing=14}} "
      "dopplerCentroid{dcEstimateList{dcEstimate{azimuthTime=",
      day, "30 t0=0.006 dataDcPolynomial=5+100}}} swathTiming{linesPerBurst=2 burstList{burst{azimuthTime=", day, "30",
      valid, "burst{azimuthTime=", day, "30.002", valid, "}} geolocationGrid{geolocationGridPointList{", grid, "}}}"));
}

std::string Calibration()
{
  return XmlOf("calibration{calibrationVectorList{calibrationVector{line=0 pixel=0+3 sigmaNought=100+400} "
               "calibrationVector{line=10 pixel=0+3 sigmaNought=200+500}}}");
}

TEST_F(ProductFiles, AnAnnotationGivesTheRadarAndTheBursts)
{
  Put(m_Safe + "/annotation/" + m_Stem + ".xml", Annotation());
  const Product product = Use(m_Safe);
  EXPECT_NEAR(product.wavelength.value_or(0), 0.055517, 1e-6);
  EXPECT_EQ(product.prfs, std::vector<double>{1717});
  EXPECT_TRUE(product.acquisition.has_value());
  EXPECT_EQ(product.ramps.size(), 1U);
  EXPECT_NEAR(product.image.georeferencing.bursts.ShiftAt(3), 1, 1e-3);
}

TEST_F(ProductFiles, CalibrationIsInterpolatedBetweenTheCentresOfPixels)
{
  Put(m_Safe + "/annotation/calibration/calibration-" + m_Stem + ".xml", Calibration());
  EXPECT_NEAR(Use(m_Safe).readCalibration(0)({1.5, 5.5}), 250, 1e-9);
}

TEST_F(ProductFiles, TooLargeAnAnnotationIsRefused)
{
  for (const std::string& filling :
       {std::string(65 << 20, ' '), boost::replace_all_copy(std::string(2100000, 'x'), "x", "<a/>")})
  {
    Put(m_Safe + "/annotation/" + m_Stem + ".xml",
        boost::replace_last_copy(Annotation(), "</product>", filling + "</product>"));
    EXPECT_THROW(OpenProduct(m_Safe), Error);
  }
}

TEST_F(ProductFiles, FuzzedAnnotation)
{
  Fuzz(1500, WithBadValues(Annotation()),
       [&](const std::string& text)
       {
         Put(m_Safe + "/annotation/" + m_Stem + ".xml", text);
         Use(m_Safe);
       });
}

TEST_F(ProductFiles, FuzzedCalibration)
{
  const Product product = Use(m_Safe);
  Fuzz(2000, WithBadValues(Calibration()),
       [&](const std::string& text)
       {
         Put(m_Safe + "/annotation/calibration/calibration-" + m_Stem + ".xml", text);
         EXPECT_GT(product.readCalibration(0)({1.5, 1.5}), 0);
       });
}

TEST_F(ProductFiles, FuzzedMstarHeader)
{
  const std::string header =
      "\n[PhoenixHeaderVer01.04]\nPhoenixHeaderLength= 200\nNumberOfColumns= 2\nNumberOfRows= 3\n"
      "RangePixelSpacing= 0.2\nCrossRangePixelSpacing= 0.2\n[EndofPhoenixHeader]\n";
  Fuzz(2000, {header},
       [&](std::string text)
       {
         text.resize(200 + 8 * 6);
         EXPECT_EQ(WholeDataset(*Use(Put(m_Folder + "chip.015", text)).image.dataset).Area(), 6);
       });
}

TEST_F(ProductFiles, FuzzedSnapDocument)
{
  Create("ENVI", m_Folder + "a.data/Sigma0_VH.img", GDT_Float32);
  std::string grids;
  std::string files;
  for (const std::string name : {"latitude", "longitude"})
  {
    grids += Text("Tie_Point_Grid_Info{TIE_POINT_GRID_NAME=", name, " TIE_POINT_GRID_INDEX=", name.size(),
                  " OFFSET_X=0 OFFSET_Y=0 STEP_X=1 STEP_Y=1} ");
    files += Text("Tie_Point_Grid_File{TIE_POINT_GRID_FILE_PATH+href='a.data/Sigma0_VH.hdr'{} TIE_POINT_GRID_INDEX=",
                  name.size(), "} ");
  }
  const std::string document = XmlOf("Dimap_Document{METADATA_PROFILE=BEAM-DATAMODEL-V1 "
                                     "Data_Access{Data_File{DATA_FILE_PATH+href='a.data/Sigma0_VH.hdr'{} "
                                     "BAND_INDEX=0} " +
                                     files + "} Tie_Point_Grids{" + grids +
                                     "} Image_Interpretation{Spectral_Band_Info{BAND_INDEX=0 "
                                     "SCALING_FACTOR=2 NO_DATA_VALUE_USED=true NO_DATA_VALUE=0}}}");
  Fuzz(500, WithBadValues(document),
       [&](const std::string& text) { EXPECT_EQ(Use(Put(m_Folder + "a.dim", text)).image.bands.size(), 1U); });
}

TEST_F(ProductFiles, FuzzedSicdXml)
{
  const std::string xml =
      XmlOf("SICD+xmlns='urn:SICD:1.2.1'{ImageData{NumRows=4 NumCols=4 FirstRow=0 FirstCol=0 SCPPixel{Row=2 Col=2}} "
            "GeoData{SCP{ECF{X=6378137 Y=0 Z=0} LLH{HAE=0}}} Grid{Type=RGAZIM "
            "TimeCOAPoly{Coef+exponent1='0'+exponent2='0'=1} "
            "Row{SS=1 ImpRespWid=1} Col{SS=1 ImpRespWid=1}} Position{ARPPoly{X{Coef+exponent1='0'=6388137} "
            "Y{Coef+exponent1='0'=-9000} Z{Coef+exponent1='0'=-200 Coef+exponent1='1'=200}}} RgAzComp{AzSF=7e-5}}");
  const auto use = [&](const std::string& text)
  {
    Create("NITF", m_Folder + "a.ntf", GDT_Int16, 2,
           {"IID1=SICD000", "DES=XML_DATA_CONTENT=01U" + std::string(166, ' ') + "0000" + text});
    return Use(m_Folder + "a.ntf");
  };
  EXPECT_TRUE(use(xml).image.georeferencing.geometry);
  Fuzz(500, WithBadValues(xml), use);
}

} // namespace
} // namespace otb::sar
